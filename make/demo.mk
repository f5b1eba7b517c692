.PHONY: demo

demo:
	@scripts/install-packages scripts/packages/build.txt scripts/packages/run.txt
	@echo "Building dist/; the first build also downloads the Java libraries." >&2
	@$(MAKE) --no-print-directory --silent dist
	@scripts/as-root "to make the demo's network namespaces" dist/bin/spbm-lab demo
