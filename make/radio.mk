.PHONY: test-radio

# Real daemons on Linux's real 802.11 stack, with emulated radios in an emulated machine.
test-radio:
	@scripts/install-packages scripts/packages/build.txt scripts/packages/run.txt scripts/packages/extra/radio.txt
	$(MAKE) --no-print-directory test-programs
	dist/lib/archive-classes
	scripts/qemu/fetch-kernel build/kernel
	SPBM_GUEST_COUNTED_TIME=1 scripts/qemu/boot build/kernel scripts/system-tests RadioTrial
