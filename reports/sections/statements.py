"""The theorems as the report prints them. The pieces of a formula are short enough for a phone."""

from laguerre_lab.reports.document import Block, Formula, Math, Strong, Text

_E1, _ZETA = Math("e_1", "e₁"), Math(r"\zeta_n", "ζₙ")


def _formula(*pieces: str) -> Formula:
    return Formula(pieces)


SETTING: list[Block] = [
    Text(
        "Let ",
        Math("e_n", "eₙ"),
        " be the error in the computed polynomial of degree n, and ",
        _ZETA,
        " the rounding that enters at step n. Both of the paper's round-off theorems are about",
    ),
    _formula(
        r"e_{n+1} = \frac{2n+\alpha+1-x}{n+1}\, e_n",
        r"{} - \frac{n+\alpha}{n+1}\, e_{n-1} + \zeta_n,",
        r"\quad e_0 = 0.",
    ),
    Text(
        "They hold for n ≥ 1, so from degree 2, and need x > 0, which the paper leaves unsaid. "
        "Below, ζ is the largest of |ζ₁|, …, |ζₙ|, and for a number η > 0,"
    ),
    _formula(
        r"s = 1 - 2\alpha - x - \eta,",
        r"\quad \beta_n = \prod_{k=1}^{n} \frac{k+1+\alpha}{k+2-\alpha-x-\eta}.",
    ),
    Text(
        "Each theorem has two cases, or branches. They cover only α < 1.25 and x < 3, and a point "
        "that no η brings into a branch is outside. We try the paper's η = ¼, and the η with the "
        "least bound. A point is a degree, α and x in one float type. Tightness is the largest "
        "ratio of error to bound, and above 1 is a violation."
    ),
]

ENERGY: list[Block] = [
    Text(Strong("Theorem."), " Let α > −1, x > 0 and 3 − α − x − η > 0, and define the energy"),
    _formula(r"E_n = x\, e_n^2 + (n+\alpha)(e_n - e_{n-1})^2."),
    Text("Branch 1: if s ≥ 0, then"),
    _formula(r"E_{n+1} \le E_1 + \frac{(n+1)(n+2)(2n+3)}{6\eta}\, \zeta^2."),
    Text("Branch 2: if −1.5 < s < 0 and α ≥ 0, then"),
    _formula(r"E_{n+1} \le \beta_n E_1 + \frac{(n-3)(n+1)^2 + 29\beta_n}{\eta}\, \zeta^2."),
]

POINTWISE: list[Block] = [
    Text(
        Strong("Theorem."),
        " Let m be the larger of |",
        _E1,
        "| and ζ. In each branch, we call the first bound sharp and the second simple.",
    ),
    Text("Branch 1: if −1 < α ≤ ¼, 0 < x < ¼ and η = ¼, then"),
    _formula(
        r"x\, e_{n+1}^2 \le (1+\alpha+x)\, e_1^2",
        r"{} + \frac{2(n+1)(n+2)(2n+3)}{3}\, \zeta^2,",
    ),
    _formula(
        r"{\left|e_{n+1}\right|} \le",
        r"\left(2 + \frac{2(n+2)^{3/2}}{\sqrt{3}}\right) \frac{m}{\sqrt{x}}.",
    ),
    Text("Branch 2: if α ≥ 0, x > 0, 3 − α − x − η > 0 and −1.5 ≤ s < 0, then"),
    _formula(
        r"x\, e_{n+1}^2 \le \beta_n (1+\alpha+x)\, e_1^2",
        r"{} + \frac{29\beta_n + (n-3)(n+1)^2}{\eta}\, \zeta^2,",
    ),
    _formula(
        r"{\left|e_{n+1}\right|} \le",
        r"\left(2\sqrt{\beta_n} + \frac{5.5\sqrt{\beta_n} + \sqrt{n}\,(n+1)}{\sqrt{\eta}}\right)"
        r" \frac{m}{\sqrt{x}}.",
    ),
]

ESTIMATES: list[Block] = [
    Text(
        "The theorems hold for any recurrence, however poor, since they take its ζ as given. To "
        "tell two apart, the paper estimates ζ, with ε the gap between 1 and the next float. For "
        "the standard recurrence it has"
    ),
    _formula(
        r"\zeta_n \sim \left(2 + \frac{x}{n+1}\right) {\left|L_n\right|}\,\varepsilon",
        r"{} + {\left|L_{n-1}\right|}\,\varepsilon,",
    ),
    Text("and for the modified one, which recurs on the difference δL of successive degrees,"),
    _formula(
        r"\zeta^\delta_n \sim {\left|\delta L_n\right|}\,\varepsilon",
        r"{} + \frac{x}{n+1}\, {\left|L_n\right|}\,\varepsilon.",
    ),
    Text(
        "We put each estimate in place of the true ζ. A violation then tells against the estimate, "
        "and not against the theorem. The second leaves out the rounding of L + δL."
    ),
]

LINEAR: list[Block] = [
    Text(
        "This is laguerre-lab's own result, and has not been peer reviewed. Its proof is in "
        "docs/theorem.md. It bounds the error of the modified recurrence, in either order of its "
        "operations, by about n roundings of an envelope M of the values. The standard "
        "recurrence provably reaches n² roundings."
    ),
    Text(
        Strong("Theorem."),
        " Let α > −1, x ≥ 0 and the integers up to n ≥ 1 be exact. Let each operation have a "
        "relative error of at most u (half the gap ε between 1 and the next float), and let "
        "nothing over- or underflow. For any τ ≥ 0 that makes every ",
        Math(r"\mu_k", "μₖ"),
        " positive, put",
    ),
    _formula(
        r"h = \frac{\alpha - x}{2},",
        r"\quad \sigma = \frac{\alpha + x}{2},",
        r"\quad \Delta_k = kx - h^2,",
        r"\quad \mu_k = \max({\left|\Delta_k\right|}, \tau),",
    ),
    _formula(
        r"c_k = \frac{\mu_k - \Delta_k}{2\sqrt{\mu_k}},",
        r"\quad \nu_k = c_k + \sqrt{c_k^2 + k(k+\alpha)},",
        r"\quad K_k = \sqrt{1 + \frac{\sigma^2}{\mu_k}},",
    ),
    _formula(
        r"M_n = \sqrt{\frac{\mu_1 + h^2}{\min_{k \le n} \mu_k}}\, \prod_{k=1}^{n} \frac{\nu_k}{k},",
        r"\quad S_n = \sqrt{1+\alpha}\, K_1",
        r"{} + \sum_{k=1}^{n} \left(5K_k + \frac{3x}{\sqrt{\mu_k}}\right).",
    ),
    Text("Then the true value and the computed one, which has the hat, satisfy"),
    _formula(
        r"{\left|L_n\right|} \le M_n,",
        r"\quad {\left|\hat{L}_n - L_n\right|} \le (\exp(u S_n) - 1)\, M_n.",
    ),
    Text(
        "We take the best of three τ. If α ≥ 0 and 96(n + α + 1)u ≤ 1, the bound is then at most "
        "200(n + α + 1)·u·exp(x/2) times the polynomial's value at 0. A point is a degree, α and x "
        "in one float type. It is outside if it breaks a hypothesis, or the bound does not fit the "
        "type. Tightness is the largest ratio of error to bound, and above 1 is a violation."
    ),
]

ELLIPTIC: list[Block] = [
    Text(
        "The paper quotes this from Shen, Tang and Wang. Let u solve −u″ + γu = f on the half "
        "line, with γ > 0 and u(0) = 0. Its Galerkin approximation has Laguerre functions up to "
        "degree N and α = 0, with f interpolated at M + 1 Gauss nodes. Write D for d/dx + ½, and "
        "|v|ⱼ for the L² norm with weight xʲ."
    ),
    Text(
        Strong("Theorem."),
        " Let 1 ≤ m ≤ N + 1 and 1 ≤ k ≤ M + 1. Let u be in H¹ and f be continuous, with finite "
        "|Dʲ⁺¹u|ⱼ for j < m, |Dʲf|ⱼ for j ≤ k, and |Dʲ⁺¹f|ⱼ for j < k. Then for a constant c that "
        "depends on none of m, k, N, M, u and f,",
    ),
    _formula(
        r"\|u - u_N\|_{H^1} \le c \sqrt{\frac{(N-m+1)!}{N!}}\, {\left|D^m u\right|}_{m-1}",
        r"{} + c \sqrt{\frac{(M-k+1)!}{M!}}",
        r"\left({\left|D^k f\right|}_{k-1} + \sqrt{\ln M}\, {\left|D^k f\right|}_k\right).",
    ),
]
