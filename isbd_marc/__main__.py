"""python -m isbd_marc"""

import sys

from isbd_marc.cli import main

if __name__ == "__main__":
    sys.exit(main())
