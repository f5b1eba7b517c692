# shellcheck shell=sh
# What the packaging scripts share. They run in the root of the checkout, after `make dist`.
set -eu
umask 022
PATH=$PATH:/usr/sbin:/sbin

# jar_version NAME: the version of a jar in dist/.
jar_version() {
  basename dist/lib/"$1"-[0-9]*.jar .jar | sed "s/^$1-//"
}

# shellcheck disable=SC2034 # The scripts that read this file use it.
version=$(jar_version spbm-daemon)
