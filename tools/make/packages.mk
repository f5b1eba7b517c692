PREFIX ?= /usr/local
ARCHITECTURES ?= amd64 arm64 armhf
INSTALL_ENVIRONMENT = env PREFIX='$(PREFIX)' DESTDIR='$(DESTDIR)'
# Only the system's own folders need root.
AS_INSTALLER = $(if $(DESTDIR),,$(if $(filter /usr /usr/% /opt /opt/%,$(PREFIX)),tools/as-root "to write to $(PREFIX)"))

.PHONY: bundle install uninstall packages test-package test-arm

bundle: dist
	@tools/install-packages tools/packages/extra/bundle.txt
	packaging/make-bundle

install: bundle
	$(if $(DESTDIR),,@tools/install-packages tools/packages/extra/install.txt)
	$(AS_INSTALLER) $(INSTALL_ENVIRONMENT) build/bundle/install

uninstall:
	$(AS_INSTALLER) $(INSTALL_ENVIRONMENT) packaging/install --remove

packages: bundle
	@tools/install-packages tools/packages/extra/packages.txt
	set -e; for each in $(ARCHITECTURES); do packaging/make-package $$each; done

RELEASED_PACKAGE := build/release/build/packages/spbm_1.0.0_amd64.deb
$(RELEASED_PACKAGE):
	SPBM_RELEASE= tools/build-release
	$(MAKE) --no-print-directory -C build/release packages ARCHITECTURES=amd64

test-package: packages $(RELEASED_PACKAGE)
	@tools/install-packages tools/packages/extra/test-package.txt
	packaging/test/inspect
	@tools/as-root "to make a Debian root" packaging/test/run amd64

test-arm: packages
	@tools/install-packages tools/packages/extra/test-arm.txt
	@tools/as-root "to make a Debian root" packaging/test/run arm64 armhf
