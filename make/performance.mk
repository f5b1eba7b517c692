.PHONY: class-archive

# Without the archive spbmd only starts more slowly, so a failure does not fail the build.
class-archive: assemble
	-dist/lib/archive-classes
