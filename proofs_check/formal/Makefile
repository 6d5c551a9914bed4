# Builds every .v file below this folder, in place, as the Coq library Combrpca.
LIBRARY := -Q . Combrpca
COQC := coqc
SOURCES := $(sort $(patsubst ./%,%,$(shell find . -name '*.v')))
BUILT := vo vos vok glob aux cache

.PHONY: all clean
.DELETE_ON_ERROR:
.DEFAULT_GOAL := all

include Conjecture/rules.mk Program/rules.mk

all: $(SOURCES:.v=.vo)

# MathComp 1 sets off these warnings in every file that imports it.
%.vo: %.v
	$(COQC) -q $(LIBRARY) -w -notation-overridden,-ambiguous-paths $<

.depends: $(SOURCES)
	@coqdep $(LIBRARY) $^ > $@

clean:
	@find . -type f \( $(BUILT:%=-name '*.%' -o) -name .depends \) -delete
	@rm -f $(GENERATED)

ifneq ($(MAKECMDGOALS),clean)
include .depends
endif
