# Installing, and the two kinds of package.

PREFIX ?= /usr/local
# The shell leaves the ~ of PREFIX=~/.local alone unless it is bash.
PREFIX_PATH = $(shell realpath -ms -- $(call quoted,$(if $(filter ~%,$(firstword $(PREFIX))),$(subst ~,$(HOME),$(PREFIX)),$(PREFIX))/.))
TARGET = $(call quoted,$(DESTDIR)$(PREFIX_PATH))
RELEASE := heapguard-$(VERSION)
REFRESH_LOADER = $(if $(DESTDIR),,$(if $(filter $(SYSTEM_PREFIXES),$(PREFIX_PATH)),ldconfig 2>/dev/null || true))

.PHONY: install uninstall dist deb

# Links anew in a passing folder, so that the build folder stays usable and stays its owner's.
# It goes by the files' modes, since `test -x` is always false where /tmp is mounted noexec.
install: all
	tree=$$(mktemp -d /tmp/heapguard-XXXXXX) && trap 'rm -rf $$tree' EXIT && \
	$(MAKE) TREE=$$tree HOME_FOLDER=$(call quoted,$(PREFIX_PATH)) step='@mkdir -p $$(@D)' && \
	for file in $(PRODUCTS); do \
		case $$(stat -c %A $$tree/$$file) in \
		l*) ln -sf $$(readlink $$tree/$$file) $(TARGET)/$$file ;; \
		-??x*) install -D -m 755 $$tree/$$file $(TARGET)/$$file ;; \
		*) install -D -m 644 $$tree/$$file $(TARGET)/$$file ;; \
		esac || exit; \
	done
	$(REFRESH_LOADER)
	echo Installed $(TARGET)/bin/heapguard

uninstall:
	for file in $(PRODUCTS); do rm -f $(TARGET)/$$file || exit; done
	rmdir $(addprefix $(TARGET)/lib/heapguard,/include/bits /include /) $(TARGET)/include/heapguard \
		$(TARGET)/share/doc/heapguard/docs $(TARGET)/share/doc/heapguard 2>/dev/null || true
	$(REFRESH_LOADER)
	echo Removed heapguard from $(TARGET)

DISTRIBUTED := Makefile Dockerfile .dockerignore README.md .ci .clang-format .clang-tidy .gitignore .gitattributes \
	bench docs examples fuzz guards include mk po src tests

dist:
	mkdir -p $(BUILD)
	tar -czf $(BUILD)/$(RELEASE).tar.gz --transform='s,^,$(RELEASE)/,S' --sort=name \
		--owner=0 --group=0 --exclude=__pycache__ $(wildcard $(DISTRIBUTED))
	echo Made $(BUILD)/$(RELEASE).tar.gz

DEB_ROOT := $(BUILD)/deb
deb: all
	mk/packages check plugin deb
	rm -rf $(DEB_ROOT)
	$(MAKE) install PREFIX=/usr DESTDIR=$(DEB_ROOT) > /dev/null
	mk/make-deb $(DEB_ROOT) $(VERSION) $(BUILD)
