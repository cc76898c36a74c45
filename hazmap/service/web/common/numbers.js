/* Numbers as the page shows and reads them. The rounding follows hazmap/text/numbers.py. */
import { say, settings } from "./settings.js";

const local = (text) => (settings.lang === "ru" ? text.replace(".", ",") : text);
const formats = {};

export function number(value, digits = 4) {
  if (value == null) return say("heading.unknown");
  if (value && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e12)) return power(value, digits);
  const whole = Math.abs(value) >= 10 ** digits;
  const options = whole ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: digits };
  return (formats[whole || digits] ??= new Intl.NumberFormat(settings.lang, options)).format(value);
}

function power(value, digits) {
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const ten = `10${String(+exponent).replace(/./g, (sign) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign] ?? "⁻")}`;
  return +mantissa === 1 ? ten : `${number(+mantissa, digits)}·${ten}`;
}

export const rate = (value) => (value > 0 && value < 0.01 ? power(value, 3) : number(value, 3));
export const perYear = (value) => (value == null ? number(null) : say("unit.per_year", { value: rate(value) }));
export const people = (count) => (count > 1e-6 && count < 0.5 ? "<1" : number(count && Math.round(count)));
/* Rounded down, so that nobody is promised more time than they have. */
export const minutes = (hours) => (hours == null ? "" : say("unit.minutes", { value: Math.floor(hours * 60) || "<1" }));

export function percent(share) {
  if (share == null) return number(null);
  return share > 0 && share < 1e-4 ? `<${number(0.01)} %` : `${number(share * 100, 3)} %`;
}

export function distance(metres) {
  return metres < 999.5 ? say("unit.metres", { value: number(metres, 3) }) : say("unit.kilometres", { value: number(metres / 1000, 3) });
}

export function area(squareMetres) {
  const [unit, value] = squareMetres < 100_000 ? ["metres", squareMetres] : ["kilometres", squareMetres / 1e6];
  return say(`unit.square_${unit}`, { value: number(value, 3) });
}

export const megabytes = (bytes) => say("page.megabytes", { value: number(Math.max(bytes / 1e6, 0.01), 2) });
export const moment = (time) => new Date(time).toLocaleString(settings.lang === "ru" ? "ru" : "en-GB", { dateStyle: "short", timeStyle: "short" });

/* A stored value in full, for a field. */
export function typed(value) {
  if (typeof value !== "number") return value == null ? "" : String(value);
  return local(value && Math.abs(value) < 1e-3 ? value.toExponential() : String(value));
}

export const lonLat = (point) => point.map((value) => typed(+value.toFixed(5))).join("; ");

/* What is no number stays text, and the server says what is wrong with it. In English, 1,703 reads two ways. */
export function readNumber(text) {
  const plain = text.trim().replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, "").replace("−", "-");
  if (!plain) return undefined;
  const ambiguous = settings.lang !== "ru" && /^[-+]?[1-9]\d{0,2},\d{3}$/.test(plain);
  const value = /^[-+]?(\d+[.,]?\d*|[.,]\d+)([eе][-+]?\d+)?$/i.test(plain) ? Number(plain.replace(",", ".").replace(/е/i, "e")) : NaN;
  return Number.isFinite(value) && !ambiguous ? value : text.trim();
}

/* Semicolons and tabs part numbers. Spaces do too, unless they part thousands between those; commas, where they cannot be decimal. */
export function readNumbers(text) {
  const cells = text.split(/[;\t]/), isOne = (cell) => cells.length > 1 && typeof readNumber(cell) === "number";
  const parts = cells.flatMap((cell) => (isOne(cell) ? cell : cell.split(/,?\s+/))).filter(Boolean);
  return parts.flatMap((part) => (part.includes(".") ? part.split(",").filter(Boolean) : part)).map(readNumber);
}
