# The script "update" beside this file gathers the texts; Meson only compiles the catalogues.
catalogues = i18n.gettext('tracewise')[0]
