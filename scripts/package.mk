# Installation, the source tarball and the Debian package.
BINDIR = $(DESTDIR)$(PREFIX)/bin
SHARE = $(DESTDIR)$(PREFIX)/share
EXAMPLES := $(wildcard configs/*.cfg configs/*.csv configs/*.xml)
USER_SCRIPTS = scripts/slurm-sweep scripts/shell-loop scripts/plot-field
DISTRIBUTED = Makefile README.md LICENSE .ci .clang-format .clang-tidy .gitattributes .gitignore \
    configs docs problems scripts src tests

.PHONY: install uninstall dist deb
install: $(BUILD)/befint
	install -d "$(BINDIR)" "$(SHARE)/man/man1" "$(SHARE)/bash-completion/completions" \
	    "$(SHARE)/befint/configs" "$(SHARE)/befint/scripts" "$(SHARE)/doc/befint/figures"
	install -m 755 $(BUILD)/befint $(IMPORTER) "$(BINDIR)"
	install -m 644 docs/befint.1 "$(SHARE)/man/man1"
	install -m 644 scripts/befint.bash "$(SHARE)/bash-completion/completions/befint"
	install -m 644 $(EXAMPLES) "$(SHARE)/befint/configs"
	install -m 755 $(USER_SCRIPTS) "$(SHARE)/befint/scripts"
	install -m 644 docs/*.md "$(SHARE)/doc/befint"
	install -m 644 docs/figures/*.png "$(SHARE)/doc/befint/figures"

# Only what install put there goes; a folder stays if someone has added to it.
uninstall:
	rm -f "$(BINDIR)/befint" "$(BINDIR)/befint-sbml"
	rm -f "$(SHARE)/man/man1/befint.1" "$(SHARE)/bash-completion/completions/befint"
	for file in $(EXAMPLES) $(USER_SCRIPTS); do rm -f "$(SHARE)/befint/$$file"; done
	for file in docs/*.md docs/figures/*.png; do rm -f "$(SHARE)/doc/befint/$${file#docs/}"; done
	for folder in befint/configs befint/scripts befint doc/befint/figures doc/befint; do \
	    rmdir "$(SHARE)/$$folder" 2>/dev/null || true; done

dist:
	@mkdir -p $(BUILD)
	tar -czf $(BUILD)/befint-$(VERSION).tar.gz --sort=name --owner=0 --group=0 --numeric-owner \
	    --transform 's,^,befint-$(VERSION)/,' $(DISTRIBUTED)

deb: $(BUILD)/befint
	rm -rf $(BUILD)/deb
	$(MAKE) install DESTDIR="$(abspath $(BUILD))/deb/debian/befint" PREFIX=/usr
	scripts/make-deb $(BUILD) $(VERSION)
