.PHONY: dist build-tools jars assemble clean format

dist: jars
	$(MAKE) --no-print-directory assemble class-archive

build-tools:
	@tools/install-packages tools/packages/build.txt

jars: build-tools
	rm -rf */target/lib
	$(MVN) --quiet package -Dmaven.test.skip=true

# Everything after Maven: the shim, the launchers and the copy into dist/.
assemble:
	tools/assemble-dist

format:
	$(MVN) --quiet -Pchecks spotless:apply

clean:
	rm -rf dist build */target
