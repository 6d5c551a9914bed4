# The extracted checkers as a program.
DRIVER := input.ml trees.ml duals.ml driver.ml
GENERATED += $(addprefix Program/,verified.ml verified.mli checker)
BUILT += cmi cmx o

all: Program/checker

# Extract.v writes verified.ml and verified.mli.
Program/checker: Program/Extract.vo $(addprefix Program/,$(DRIVER))
	cd Program && ocamlfind ocamlopt -w -a -package zarith -linkpkg \
	  verified.mli verified.ml $(DRIVER) -o checker
