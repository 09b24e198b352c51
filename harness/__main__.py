"""`python -m laguerre_lab.harness`, the same as `laguerre-lab`."""

import sys

from laguerre_lab.harness.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
