"""C, C++ and Fortran as people write them. Each function is the polynomial, or its rule."""

C = r"""
#include <stddef.h>
#include <stdio.h>
#include <math.h>
typedef double real;
#define STANDARD(T) \
    T before = 0, value = 1; \
    for (int k = 0; k < (int)n; k++) { \
        T next = ((2 * k + 1 + alpha - x) * value - (k + alpha) * before) / (k + 1); \
        before = value, value = next; \
    } \
    return value;
static double hidden(int n, double alpha, double x) { STANDARD(double) }
double plain(int n, double alpha, double x) { return hidden(n, alpha, x); }
float single(int n, float alpha, float x) { STANDARD(float) }
long double extended(int n, long double alpha, long double x) { STANDARD(long double) }
real qualified(const size_t k, const real a, real z) { return plain(k, a, z); }
double reordered(double x, long n, double a) { return plain(n, a, x); }
double x_before_alpha(int n, double x, double alpha) { return plain(n, alpha, x); }
double unclear(double p, int n, double q) { return plain(n, q, p); }
double no_alpha(int n, double x) { return plain(n, 0, x); }
double whole(unsigned k, unsigned n, double x) { return plain(k, n, x); }
double narrow(unsigned char n, double alpha, double x) { return plain(n, alpha, x); }
double referred(int *n, const double *alpha, double *x) { return plain((*n)--, *alpha, *x); }
int into(int n, double a, double x, double *y) { *y = plain(n, a, x); return 0; }
double scaled(int n, double a, double x, int *exponent) { return frexp(plain(n, a, x), exponent); }
double with_status(int n, double a, double x, int *status) { *status = 1; return plain(n, a, x); }
double with_slope(int n, double x, double *dp) { *dp = -plain(n - 1, 1, x); return plain(n, 0, x); }
float old_style(n, a, x) int n; float a, x; { return plain(n, a, x); }
void table(int n, double a, double x, double *out) { for (; n >= 0; n--) out[n] = plain(n, a, x); }
void short_table(int n, double a, double x, double *out) { table(n - 1, a, x, out); }
void table_from_one(int n, double a, double x, double *out) { table(n, a, x, out + 1); }
void two_points(double w[], double x[], int n, double alpha) {
    double s = sqrt(alpha + 2), half = tgamma(alpha + 1) / 2;
    x[0] = s * (s - 1), x[1] = s * (s + 1), w[0] = half * (1 + 1 / s), w[1] = half * (1 - 1 / s);
}
void from_one(int n, double alpha, double *x, double *w) { two_points(w + 1, x + 1, n, alpha); }
int main(void) { printf("%g\n", plain(2, 0, 1)); return 0; }
"""

CPP = r"""
#include <stdexcept>
template <class T> T generic(int n, T alpha, T x) {
    T before = 0, value = 1;
    for (int k = 0; k < n; k++) {
        T next = ((2 * k + 1 + alpha - x) * value - (k + alpha) * before) / (k + 1);
        before = value, value = next;
    }
    return value;
}
namespace mine {
double overloaded(int n, const double &alpha, double x) { return generic(n, alpha, x); }
float overloaded(int n, float alpha, float x) { return generic(n, alpha, x); }
}
struct Laguerre { static double member(int n, double alpha, double x); };
double Laguerre::member(int n, double alpha, double x) { return generic(n, alpha, x); }
extern "C" double throws(int n, double alpha, double x) {
    if (x < 0) throw std::domain_error("x is negative");
    return generic(n, alpha, x);
}
"""

FORTRAN = """
module polynomials
  use iso_c_binding
  implicit none
contains
  pure function In_Module(n, alpha, x) result(value)
    integer, intent(in) :: n
    real(8), intent(in) :: alpha, x
    real(8) :: value, before, next
    integer :: k
    before = 0; value = 1
    do k = 0, n - 1
      next = ((2 * k + 1 + alpha - x) * value - (k + alpha) * before) / (k + 1)
      before = value; value = next
    end do
  end function
  real(c_double) function bound(n, alpha, x) bind(c, name="BoundToC")
    integer(c_int), value :: n
    real(c_double), value :: alpha
    real(c_double), intent(in) :: x
    bound = in_module(n, alpha, x)
  end function
  subroutine assumed_shape(n, alpha, x, w)
    integer :: n
    real(8) :: alpha, x(:), w(:)
    x = alpha; w = n
  end subroutine
end module
subroutine outside(x, n, a, y)
  use polynomials
  integer(8) :: n
  real(8) :: a, x, y
  y = in_module(int(n), a, x)
end subroutine
subroutine table(n, alpha, x, cx)
  use polynomials
  real(8) :: alpha, x, cx(0:n)
  cx = [(in_module(k, alpha, x), k = 0, n)]
end subroutine
subroutine two_points(n, alpha, x, w)
  real(8) :: alpha, x(n), w(*), s
  s = sqrt(alpha + 2)
  x = [s * (s - 1), s * (s + 1)]
  w(1:2) = gamma(alpha + 1) / 2 * [1 + 1 / s, 1 - 1 / s]
end subroutine
program demo
  use polynomials
  print *, in_module(2, 0d0, 1d0)
end program
"""
