"""C, C++ and Fortran files, and shared libraries, as targets."""
