translations = i18n.gettext('voltine')[0]
