.PHONY: bench-positions

bench-positions: dist
	@scripts/install-packages scripts/packages/extra/bench-positions.txt
	scripts/bench-positions
