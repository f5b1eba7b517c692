PREFIX ?= /usr/local
ARCHITECTURES ?= amd64 arm64 armhf
INSTALL_ENVIRONMENT = env PREFIX='$(PREFIX)' DESTDIR='$(DESTDIR)'
# Only the system's own folders need root.
AS_INSTALLER = $(if $(DESTDIR),,$(if $(filter /usr /usr/% /opt /opt/%,$(PREFIX)),scripts/as-root "to write to $(PREFIX)"))

.PHONY: bundle install uninstall packages test-package test-arm

bundle: dist
	@scripts/install-packages scripts/packages/extra/bundle.txt
	packaging/make-bundle

install: bundle
	$(if $(DESTDIR),,@scripts/install-packages scripts/packages/extra/install.txt)
	$(AS_INSTALLER) $(INSTALL_ENVIRONMENT) build/bundle/install

uninstall:
	$(AS_INSTALLER) $(INSTALL_ENVIRONMENT) packaging/install --remove

packages: bundle
	@scripts/install-packages scripts/packages/extra/packages.txt
	set -e; for each in $(ARCHITECTURES); do packaging/make-package $$each; done

test-package: packages
	@scripts/install-packages scripts/packages/extra/test-package.txt
	packaging/test/inspect
	@scripts/as-root "to make a Debian root" packaging/test/run amd64

test-arm: packages
	@scripts/install-packages scripts/packages/extra/test-arm.txt
	@scripts/as-root "to make a Debian root" packaging/test/run arm64 armhf
