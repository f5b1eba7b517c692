.PHONY: bench-positions

bench-positions: dist
	@tools/install-packages tools/packages/extra/bench-positions.txt
	tools/bench-positions
