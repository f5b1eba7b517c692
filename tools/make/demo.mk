.PHONY: demo

demo:
	@tools/install-packages tools/packages/build.txt tools/packages/run.txt
	@echo "Building dist/; the first build also downloads the Java libraries." >&2
	@$(MAKE) --no-print-directory --silent dist
	@tools/as-root "to make the demo's network namespaces" dist/bin/spbm-lab demo
