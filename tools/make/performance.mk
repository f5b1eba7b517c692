.PHONY: class-archive jmh

# Without the archive spbmd only starts more slowly, so a failure does not fail the build.
class-archive: assemble
	-dist/lib/archive-classes

# JMH over the routers' data path. Options go in JMH, as in: make jmh JMH='relay -p protocol=odmrp'
jmh: build-tools
	$(MVN) --quiet --projects lab --also-make package -DskipTests \
	  dependency:build-classpath -Dmdep.outputFile=target/test-classpath
	java -cp "lab/target/test-classes:lab/target/classes:$$(cat lab/target/test-classpath)" \
	  org.openjdk.jmh.Main $(JMH)
