# Every path is relative, so the checkout may live under a name with spaces.
BIN := .venv/bin
CHIP ?=
SIM ?= icarus
SEED ?= 1
TEST =
export TLCBENCH_CACHE ?= $(CURDIR)/build/cache
# An option, only if the user has set its variable.
given = $(if $(filter-out file undefined,$(origin $(1))),$(2) '$($(1))')

.DEFAULT_GOAL := help
.PHONY: help setup sim test test32 waves lint formal synth bench packaging bitstream generate mutate signoff clean

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z0-9]+:.*## / { printf "make %-10s %s\n", $$1, $$2 }' Makefile
	@echo "CHIP=tlc5940, TEST=smoke, SIM=icarus|verilator and SEED=7 narrow a run."

setup: ## build .venv and install Icarus if it is missing
	@bash ci/setup.sh
	@$(if $(filter verilator,$(SIM)),bash ci/verilator.sh)

sim: setup ## run the regression on all cores
	@$(BIN)/python -m tlcbench sim $(CHIP) $(call given,TEST,--test) --sim $(SIM) --seed $(SEED)

test: setup ## run every test: models, tools and the regression
	@bash ci/test.sh $(CHIP) --sim $(SIM) --seed $(SEED)

test32: setup ## run the tests of the models and of check on a 32-bit NumPy, as on a Raspberry Pi
	@bash ci/numpy32.sh

waves: setup ## open the last failure, or a short run, in GTKWave; TEST=smoke chooses the test
	@bash ci/waves.sh $(CHIP) $(call given,TEST,--test) $(call given,SIM,--sim) $(call given,SEED,--seed)

lint: setup ## ruff, mypy, and the Verilog's lint with Verilator and slang
	@bash ci/lint.sh

formal: setup ## prove the pin rules and the bus handshakes with SymbiYosys
	@bash ci/formal.sh $(CHIP)

synth: setup ## area and clock rate against the targets, and other FPGA families
	@bash ci/synth.sh $(CHIP) --seed $(SEED)

bench: setup ## speed and rates against the targets; BENCH='speed check' picks some
	@bash ci/bench.sh $(BENCH) $(if $(filter file,$(origin SIM)),,--sim $(SIM))

packaging: setup ## lint and synthesise the cores with FuseSoC
	@bash ci/packaging.sh $(CHIP)

bitstream: setup ## build the iCEBreaker example
	@bash ci/bitstream.sh

generate: setup ## remake the bus tops, the C header, the register table, cycles(), the Verilog models' checks and the FuseSoC cores
	@$(BIN)/python -m ci.buses
	@$(BIN)/python -m ci.cycles
	@$(BIN)/python -m ci.model_checks
	@$(BIN)/python -m ci.cores

mutate: setup ## plant random bugs in the Verilog and the models, and count the catches
	@bash ci/mutate.sh $(CHIP) --seed $(SEED)

signoff: setup ## all of the evidence, in build/signoff/report.html
	@bash ci/signoff.sh $(CHIP) --seed $(SEED)

clean: ## remove what the other targets made, but keep .venv
	rm -rf build
