.PHONY: fuzz fuzz-short soak
FUZZ_SECONDS ?= 600

# `make fuzz FUZZ_SECONDS=60 ONLY=frames` is shorter.
fuzz: test-tools build/shim-fuzz
	$(MVN) --quiet package -DskipTests
	tools/fuzz $(FUZZ_SECONDS) $(ONLY)

checks: fuzz-short
fuzz-short: unit-tests build/shim-fuzz
	tools/fuzz short

# Not position-independent: older sanitizers clash with the address randomization of newer kernels.
build/shim-fuzz: $(wildcard native/*.c native/*.h native/test/*.c) tools/make/hardening.mk
	mkdir -p $(@D)
	$(CC) -std=gnu11 -Wall -Wextra -Werror -g -O1 -no-pie -fsanitize=address,undefined \
	  -fno-sanitize-recover=all -o $@ $(filter %.c,$^)

# A simulated day of churn, and then ten real minutes of it.
soak: test-tools
	$(MAKE) --no-print-directory test-programs
	tools/test-java spbm.routing.conformance.SimulatedSoak
	tools/system-tests RealSoak
