// Telling the words of a sentence from the names in a header.

const COMMON_WORDS = new Set(
  ("a all an and at bad by cannot command done error failure file for found from full got in invalid is last new no " +
    "not of ok on out reason result sent state status success the timeout to total unable unknown up was with").split(
      " ",
    ),
);

/** Letters alone, with at most the first a capital. */
export function isPlainWord(word: string): boolean {
  return /^[A-Za-z\xc0-\uffff][a-z\xc0-\uffff]*[.,:;!?]?$/.test(word);
}

/** A word that is far more likely to be from a message than to name a host, a program or a container. */
export function isMessageWord(word: string): boolean {
  return isPlainWord(word) && (/^[A-Z]|...(?:ed|ing)$/.test(word) || COMMON_WORDS.has(word));
}

/** Dotted like a logger's name, but the name of a file or a site. */
export function isFileOrSite(name: string): boolean {
  return /\.(?:com|org|net|io|local|conf|cfg|ini|json|ya?ml|toml|xml|txt|csv|md|html|css|gz|zip|tar|sql|sock|pem|so|[jt]sx?|py|sh|rb|go|rs|[cho])$/
    .test(name);
}
