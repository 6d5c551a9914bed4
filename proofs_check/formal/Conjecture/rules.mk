# The steps of the certificates that Coq checks itself.
PYTHON ?= python3
STORED := $(patsubst %,../certificates/%.jsonl.xz,r3-k2 r3-k3 r4-k3 r4-k4)
GENERATED += Conjecture/StoredSteps.v
SOURCES := $(sort $(SOURCES) Conjecture/StoredSteps.v)

Conjecture/StoredSteps.v: $(wildcard translation/*.py) $(STORED)
	PYTHONPATH=../.. "$(PYTHON)" -B -m proofs_check.formal.translation $(STORED) > $@
