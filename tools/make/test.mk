.PHONY: test test-dist test-tools unit-tests system-tests test-programs release

# Every check and test, two steps at a time. Another file adds a step with `checks: its-target`.
test: test-tools
	$(MAKE) --no-print-directory --jobs=2 checks test-dist

# Only after the unit tests: Maven 3.8 cannot share its repository with a second Maven.
test-dist: unit-tests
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
	$(MVN) --threads 2 -Pchecks package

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
