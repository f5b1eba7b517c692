#!/bin/sh
# Starts @PROGRAM@. Its JVM flags are in lib/@PROGRAM@.jvm; SPBM_JAVA_OPTS adds more.
home=$(readlink -f -- "$0")
home=${home%/*/*}

if [ -n "${JAVA_HOME:-}" ] && [ -x "$JAVA_HOME/bin/java" ]; then
  java=$JAVA_HOME/bin/java
elif ! java=$(command -v java); then
  echo "@PROGRAM@: Java is not installed; install Java 17 or later (on Debian: apt install default-jre-headless) or set JAVA_HOME" >&2
  exit 1
fi

# shellcheck disable=SC3013 # Every shell has these, and they start no process.
same_time() { [ -e "$2" ] && ! [ "$1" -nt "$2" ] && ! [ "$1" -ot "$2" ]; }

# lib/archive-classes makes the archive. The JVM would start slower with a stale one than with none.
cache=
if same_time "$home/lib/@JAR@" "$home/cache/@PROGRAM@.stamp" && same_time "$java" "$home/cache/java.stamp" &&
  read -r archived <"$home/cache/@PROGRAM@.stamp" && [ "$archived" = "$home" ]; then
  cache=$home/cache
fi

# glibc would give each of the daemon's threads a heap of its own, and a cache, which the others
# cannot reuse. It would also keep the compiler's blocks of 32 kB after they are freed.
program=@PROGRAM@
compilers=
if [ "$program" = spbmd ]; then
  export MALLOC_ARENA_MAX="${MALLOC_ARENA_MAX:-1}"
  export GLIBC_TUNABLES="glibc.malloc.tcache_count=0:glibc.malloc.mmap_threshold=30000:glibc.malloc.top_pad=0${GLIBC_TUNABLES:+:$GLIBC_TUNABLES}"
  # Each compiler thread has such blocks. With both compilers on, the JVM refuses a single thread.
  case ${SPBM_JAVA_OPTS:-} in
    *Tiered*) ;;
    *) compilers=-XX:CICompilerCount=1 ;;
  esac
fi

set -f
# shellcheck disable=SC2086 # SPBM_JAVA_OPTS holds several words.
exec "$java" "@$home/lib/common.jvm" "@$home/lib/@PROGRAM@.jvm" "-Dspbm.home=$home" \
  "-Djffi.boot.library.path=$home/lib/jni" \
  ${cache:+"-XX:SharedArchiveFile=$cache/@PROGRAM@.jsa" "-Djava.library.path=$cache"} \
  $compilers ${SPBM_JAVA_OPTS:-} -jar "$home/lib/@JAR@" "$@"
