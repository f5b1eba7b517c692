# The C shim. For another processor: make shim CC=aarch64-linux-gnu-gcc SHIM=build/arm64/libspbm.so
SHIM ?= build/dist/lib/libspbm.so
SHIM_FLAGS := -std=gnu11 -Wall -Wextra -Werror -fPIC -shared -Wl,-z,relro,-z,now,-soname,libspbm.so
CFLAGS ?= -O2 -D_FORTIFY_SOURCE=2 -fstack-protector-strong

.PHONY: shim
shim: $(SHIM)
assemble: shim

$(SHIM): $(wildcard native/*.c native/*.h) tools/make/native.mk
	mkdir -p $(@D)
	$(CC) $(SHIM_FLAGS) $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o $@ $(filter %.c,$^)
