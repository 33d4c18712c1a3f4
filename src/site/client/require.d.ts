/** The countries' names are a JSON file, which the bundler inlines. Nothing else of Node's is there in a page. */
declare function require(path: 'i18n-iso-countries/langs/en.json'): import('i18n-iso-countries').LocaleData;
