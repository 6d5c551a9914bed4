"""Run as `python proofs_check CERTIFICATE...`, with nothing installed."""

import sys
import traceback
from pathlib import Path

if __name__ == "__main__":
    sys.path.insert(0, str(Path(__file__).resolve().parent.parent))
    from proofs_check.checker import main

    try:
        sys.exit(main(sys.argv[1:]))
    except Exception:
        # Left to Python, the status would be 1, which says that a certificate is rejected.
        traceback.print_exc()
        sys.exit(4)
