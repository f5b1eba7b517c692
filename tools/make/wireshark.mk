assemble: build/dist/share/wireshark/spbm.lua

build/dist/share/wireshark/spbm.lua: packaging/wireshark/spbm.lua
	install -D -m 644 $< $@
