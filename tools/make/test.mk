.PHONY: test test-tools unit-tests system-tests test-programs release

# Every check and test. Another file adds a step with `checks: its-target`.
test: test-tools
	$(MAKE) --no-print-directory checks
	$(MAKE) --no-print-directory assemble class-archive release
	tools/system-tests

test-tools:
	@tools/install-packages tools/packages/*.txt

.PHONY: checks check-shell
checks: check-shell unit-tests

check-shell:
	tools/check-shell

# Error Prone sees only what is compiled, and Maven would keep the classes of a plain `make`.
unit-tests:
	rm -rf */target/classes */target/lib
	$(MVN) -Pchecks package

# `make system-tests ONLY=Chain` runs the classes whose names match.
system-tests: test-tools
	$(MAKE) --no-print-directory test-programs release
	tools/system-tests '$(ONLY)'

# dist/ and the compiled system tests, with no check run.
test-programs:
	$(MVN) --quiet package -DskipTests
	$(MAKE) --no-print-directory assemble

# The last release, which some system tests run beside this version.
release:
	tools/build-release
