// The PC's code pages. No chart of a till display's dots was to be had, so their characters take the project's shapes.
import { latinLookalike } from "./alphabets.ts";
import { dotsOfCharacter } from "./charset.ts";
import { type Dots, packDots, parseDots } from "./dots.ts";
import { dotsOfBlock } from "./symbols.ts";

const KATAKANA = Array.from({ length: 63 }, (_, index) => String.fromCharCode(0xff61 + index)).join("");

const HEBREW = Array.from({ length: 27 }, (_, index) => String.fromCharCode(0x5d0 + index)).join("");

/** Codes 80 to FF. */
// deno-fmt-ignore
export const CODE_PAGES = {
  "PC437":
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ",
  "PC737":
    "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρσςτυφχψ░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀ωάέήϊίόύϋώΆΈΉΊΌΎΏ±≥≤ΪΫ÷≈°∙·√ⁿ²■ ",
  "PC850":
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
    "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´-±‗¾¶§÷¸°¨·¹³²■ ",
  "PC852":
    "ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐" +
    "└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´-˝˛ˇ˘§÷¸°¨˙űŘř■ ",
  "PC857":
    "ÇüéâäàåçêëèïîıÄÅÉæÆôöòûùİÖÜø£ØŞşáíóúñÑĞğ¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
    "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ºªÊËÈ ÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµ ×ÚÛÙìÿ¯´-± ¾¶§÷¸°¨·¹³²■ ",
  "PC858":
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐" +
    "└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈ€ÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´-±‗¾¶§÷¸°¨·¹³²■ ",
  "PC860":
    "ÇüéâãàÁçêÊèÍÔìÃÂÉÀÈôõòÚùÌÕÜ¢£Ù₧ÓáíóúñÑªº¿Ò¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ",
  "PC862":
    HEBREW + "¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ",
  "PC863":
    "ÇüéâÂà¶çêëèïî‗À§ÉÈÊôËÏûù¤ÔÜ¢£ÙÛƒ¦´óú¨¸³¯Î⌐¬½¼¾«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ",
  "PC865":
    "ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø₧ƒáíóúñÑªº¿⌐¬½¼¡«¤░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ",
  "PC866":
    "АБВГДЕЖЗИЙКЛМНОПРСТУФХЦЧШЩЪЫЬЭЮЯабвгдежзийклмноп░▒▓│┤╡╢╖╕╣║╗╝╜╛┐" +
    "└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀рстуфхцчшщъыьэюяЁёЄєЇїЎў°∙·√№¤■ ",
  "IBM813":
    "                                 ‘’£€₯¦§¨©ͺ«¬- ―°±²³΄΅Ά·ΈΉΊ»Ό½ΎΏ" +
    "ΐΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡ ΣΤΥΦΧΨΩΪΫάέήίΰαβγδεζηθικλμνξοπρςστυφχψωϊϋόύώ ",
  "Windows-1252":
    "€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ ¡¢£¤¥¦§¨©ª«¬-®¯°±²³´µ¶·¸¹º»¼½¾¿" +
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÐÑÒÓÔÕÖ×ØÙÚÛÜÝÞßàáâãäåæçèéêëìíîïðñòóôõö÷øùúûüýþÿ",
  "katakana": " ".repeat(0x21) + KATAKANA + " ".repeat(0x20),
  "blank": " ".repeat(0x80),
};

export type CodePage = keyof typeof CODE_PAGES;

/** Signs that share the dots of another character. */
const SAME_AS = new Map(
  "µμ °ﾟ ·･ ÐĐ ‘` ’' ‚, ”\" “\" –- —- ―- ΄' ‹< ›> ˆ^".split(" ").map((pair) => [pair[0], pair[1]]),
);

// deno-fmt-ignore
const SIGNS: Record<string, string> = {
  "₧": "1C141C12171213", "ƒ": "0304040E040418", "ª": "0E12120F001F00", "º": "0E11110E001F00", "⌐": "00001F10100000",
  "¬": "00001F01010000", "½": "10101016010207", "¼": "10101205090F01", "¾": "18081A0D190F01", "∩": "000E1111111100",
  "≡": "1F00001F00001F", "⌠": "02050404040404", "⌡": "04040404041408", "≈": "000D16000D1600", "∙": "00000E0E0E0000",
  "ⁿ": "1C121212000000", "®": "0E111D1D1B110E", "©": "0E11171917110E", "¤": "00110E0A0E1100", "¯": "1F000000000000",
  "´": "02040000000000", "‗": "000000001F001F", "¶": "0F1D1D0D050505", "¸": "0000000000040C", "¨": "0A000000000000",
  "¹": "08180808080000", "№": "141C1C17171417", "˝": "09120000000000", "˛": "00000000000406", "ˇ": "0A040000000000",
  "˘": "110E0000000000", "˙": "04000000000000", "„": "000000000A0A14", "…": "00000000000015", "†": "040E0404040400",
  "‡": "040E0404040E04", "‰": "18190204081515", "•": "00000E0E0E0000", "˜": "0D160000000000", "™": "1C08080B070505",
  "₯": "1814141B1D0604", "ͺ": "00000000000406", "΅": "02150000000000", "ΐ": "02150004040402", "ΰ": "0215001211110E",
};

/** In the order of Unicode. */
// deno-fmt-ignore
const HEBREW_DOTS = [
  "0011090E141211", "001C020202021F", "000C0202060A12", "001F0202020202", "001F0101111111", "000C0404040404",
  "000E0404040404", "001F1111111111", "0016151111110E", "000C0404000000", "001E0202020202", "001E010101011E",
  "10101F01010204", "001F111111111F", "00160911111117", "0C040404040404", "0006020202020E", "001F091111110E",
  "0009090905061C", "1E12121A020202", "001F111119011F", "11110A0C080808", "00110A0402011F", "001F0111121410",
  "001E0101010101", "0015151519110E", "001F0909090919",
];

/** Each box character and its arms: up, right, down and left, as none, a single line or a double one. */
const BOXES = new Map(
  ("│1010 ┤1011 ╡1012 ╢2021 ╖0021 ╕0012 ╣2022 ║2020 ╗0022 ╝2002 ╜2001 ╛1002 ┐0011 └1100 ┴1101 ┬0111 ├1110 ─0101 " +
    "┼1111 ╞1210 ╟2120 ╚2200 ╔0220 ╩2202 ╦0222 ╠2220 ═0202 ╬2222 ╧1202 ╨2101 ╤0212 ╥0121 ╙2100 ╘1200 ╒0210 ╓0120 " +
    "╫2121 ╪1212 ┘1001 ┌0110").split(" ").map((entry) => [entry[0], [...entry.slice(1)].map(Number)]),
);

/** A single arm is the cell's middle line. A double one is the outline of a bar three dots wide. */
function boxDots([up, right, down, left]: number[]): Dots {
  const isWithin = (lines: number, x: number, y: number, aside: number) =>
    (Math.abs(x) <= aside && ((up === lines && y <= aside) || (down === lines && y >= -aside))) ||
    (Math.abs(y) <= aside && ((left === lines && x <= aside) || (right === lines && x >= -aside)));
  const isLit = (x: number, y: number) => isWithin(1, x, y, 0) || (isWithin(2, x, y, 1) && !isWithin(2, x, y, 0));
  return packDots(
    [-3, -2, -1, 0, 1, 2, 3].map((y) => [-2, -1, 0, 1, 2].reduce((row, x) => row << 1 | Number(isLit(x, y)), 0)),
  );
}

/** The dots of any character of a code page. */
export function dotsInPage(character: string): Dots {
  if (BOXES.has(character)) return boxDots(BOXES.get(character)!);
  if (Object.hasOwn(SIGNS, character)) return parseDots(SIGNS[character]);
  if (HEBREW.includes(character)) return parseDots(HEBREW_DOTS[HEBREW.indexOf(character)]);
  // A Greek capital has no room for its accent.
  const plain = character.normalize("NFD")[0];
  return dotsOfBlock(character) ?? dotsOfCharacter(character) ??
    dotsOfCharacter(SAME_AS.get(character) ?? latinLookalike(character) ?? latinLookalike(plain) ?? plain) ??
    dotsOfCharacter("?")!;
}
