// Telling the words of a sentence from the names in a header.

const COMMON_WORDS =
  "a|all|an|and|at|bad|by|cannot|command|done|error|failure|file|for|found|from|full|got|in|invalid|is|last|new|no|" +
  "not|of|ok|on|out|reason|result|sent|state|status|success|the|timeout|to|total|unable|unknown|up|was|with";

export const SMALL_LETTERS = String.raw`a-z\xc0-\uffff`;
const REST_OF_WORD = `[${SMALL_LETTERS}]*[.,:;!?]?`;
const PLAIN_WORD = new RegExp(`^[A-Z${SMALL_LETTERS}]${REST_OF_WORD}$`);
const MESSAGE_WORD = new RegExp(`^(?:[A-Z]${REST_OF_WORD}|[${SMALL_LETTERS}]{3,}(?:ed|ing)|${COMMON_WORDS})$`);

/** Letters alone, with at most the first a capital. */
export function isPlainWord(word: string): boolean {
  return PLAIN_WORD.test(word);
}

/** A word that is far more likely to be from a message than to name a host, a program or a container. */
export function isMessageWord(word: string): boolean {
  return MESSAGE_WORD.test(word);
}

const SITE_ENDINGS = String.raw`com|org|net|io|local|lan|home|arpa|internal|dev|edu|gov|de|uk|fr|nl|eu|com?\.[a-z]{2}`;
const SOURCE_ENDINGS =
  "c|h|cc|cpp|cxx|hpp|m|mm|cs|go|rs|py|rb|php|pl|pm|sh|lua|java|kt|scala|swift|dart|zig|ino|erl|exs?|[cm]?[jt]sx?";
const OTHER_ENDINGS = "conf|cfg|ini|json|ya?ml|toml|xml|txt|csv|md|html|css|gz|zip|tar|sql|sock|pem|so|o";
const FILE_OR_SITE = new RegExp(String.raw`^www\.|\.(?:${SITE_ENDINGS}|${SOURCE_ENDINGS}|${OTHER_ENDINGS})$`);
const SOURCE_FILE = new RegExp(String.raw`\.(?:${SOURCE_ENDINGS})$`);
/** Endings that countries have too. */
const COUNTRY = /\.(?:cc|rs|py|pl|pm|sh|mm)$/;
/** The well-known ones, and numbers that few files have as a line. */
const USUAL_PORT = /^(?:22|25|53|80|443|445|993|[3-9]\d{3}|\d{5})$/;

/** Dotted like a logger's name, but the name of a file or a site. */
export function isFileOrSite(name: string): boolean {
  return FILE_OR_SITE.test(name);
}

/** Whether a name and a number cannot well be a host and its port, or a file that the message is about. */
export function isCodePosition(file: string, line: string): boolean {
  const mayBeHost = COUNTRY.test(file) && !/[/\\_]/.test(file) && (USUAL_PORT.test(line) || file.split(".").length > 2);
  return SOURCE_FILE.test(file) && !mayBeHost;
}

/** A file with a line or a function, as in `connection.py:_check()`. */
const POSITION = /^(?<file>[\w./\\@-]+)(?:[:(](?<line>\d+)|:\w+\(\))/;

export function startsWithPosition(text: string): boolean {
  const { file, line = "" } = POSITION.exec(text)?.groups ?? {};
  return file !== undefined && isCodePosition(file, line);
}

const ID = new RegExp(
  [
    String.raw`^(?:main|-|\(null\)|#\d+|T:\d+)$`,
    String.raw`thread(?:$|\W*\d|.*\d\W*$)|^\d.*thread`,
    String.raw`^(?:conn|SyncWorker_|(?:Fork\w*)?Process-?)\d+$|^MainProcess$|-exec-\d|^req-[\da-f]{6}`,
    String.raw`^(?:0x)?(?=[\da-f-]*\d)(?=[\d-]*[a-f])[\da-f][\da-f-]{11,}$`, // a hash or a UUID
    String.raw`^\d{4}[-./]\d\d[-./]\d\d`,
    String.raw`^(?:jid|tid|pid|trace_?id|request_?id)=`,
  ].join("|"),
  "i",
);

/** Whether its own shape says that a word names a thread, a process or a request. */
export function isId(word: string): boolean {
  return ID.test(word);
}
