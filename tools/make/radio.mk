.PHONY: test-radio

TRIAL ?= Trial

# Real daemons on Linux's real 802.11 stack, with emulated radios in an emulated machine.
test-radio:
	@tools/install-packages tools/packages/build.txt tools/packages/run.txt tools/packages/extra/radio.txt
	$(MAKE) --no-print-directory test-programs
	dist/lib/archive-classes
	tools/qemu/fetch-kernel build/kernel
	SPBM_GUEST_COUNTED_TIME=1 tools/qemu/boot build/kernel tools/system-tests $(TRIAL)
