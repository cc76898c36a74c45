// @ts-check
/* An extract from an Overpass server. The rules are those of the chapter "Commons" in the Overpass API User's Manual. */
import { say } from "../common/settings.js";
import { overpassQuery, TIMEOUT_S } from "./overpass_query.js";

/** @import { Box } from "./current.js" */
/** @import { News } from "./overpass_worker.js" */

export const SERVERS = [
  "https://overpass-api.de/api/interpreter",
  "https://maps.mail.ru/osm/tools/overpass/api/interpreter",
  "https://overpass.private.coffee/api/interpreter",
];
/* The public servers ask each user to stay under 1 GB a day. */
const MOST_BYTES = 500e6;
/* A server may keep a request waiting for 15 s before its time-out starts to run. */
const SILENCE_MS = (TIMEOUT_S + 30) * 1000;
const END_BYTES = 4096;

/**
 * Ask once. A refusal is never retried: that is for the user to decide.
 * @param {string} url
 * @param {Box} box
 * @param {(bytes: number) => void} onprogress
 * @param {AbortSignal} signal
 * @returns {Promise<Blob>} OpenStreetMap XML whose `bounds` is the box.
 */
export async function fetchExtract(url, box, onprogress, signal) {
  const server = new URL(url).host;
  /* The lock holds across the browser's tabs. Browsers offer it only on this machine's own addresses and over HTTPS. */
  const answer = await (navigator.locks
    ? navigator.locks.request("hazmap.overpass", { ifAvailable: true }, (lock) => (lock ? ask() : Promise.reject(failure("busy"))))
    : ask());
  return withBounds(answer, box, failure);

  /** @param {string} key @param {object} [facts] */
  function failure(key, facts) {
    return new Error(say(`town.overpass.${key}`, { server, megabytes: MOST_BYTES / 1e6, ...facts }));
  }

  /** @returns {Promise<Blob>} */
  function ask() {
    const worker = new Worker("static/town/overpass_worker.js", { type: "module" });
    let timer = 0;
    return new Promise((resolve, reject) => {
      const keepWaiting = () => {
        clearTimeout(timer);
        timer = setTimeout(() => reject(failure("silent")), SILENCE_MS);
      };
      signal.throwIfAborted();
      signal.addEventListener("abort", () => reject(signal.reason));
      worker.onerror = () => reject(new Error(say("page.unreachable")));
      worker.onmessage = (/** @type {MessageEvent<News>} */ { data }) => {
        keepWaiting();
        if ("bytes" in data) onprogress(data.bytes);
        else if ("answer" in data) resolve(data.answer);
        else if ("failure" in data) reject(failure(data.failure));
        else reject(failure(data.status === 429 ? "too_often" : data.status === 504 ? "overloaded" : "refused", data));
      };
      worker.postMessage({ url, query: overpassQuery(box), mostBytes: MOST_BYTES });
      keepWaiting();
    }).finally(() => {
      clearTimeout(timer);
      worker.terminate();
    });
  }
}

/**
 * A server that runs out of time or memory still answers 200, with a part of the data and a remark at the end.
 * @param {Blob} answer
 * @param {Box} box
 * @param {(key: string, facts?: object) => Error} failure
 */
async function withBounds(answer, [west, south, east, north], failure) {
  const [head, tail] = await Promise.all([answer.slice(0, END_BYTES).text(), answer.slice(-END_BYTES).text()]);
  const opening = head.match(/^\s*(<\?xml[^>]*>\s*)?<osm\b[^>]*>/)?.[0];
  if (!opening) throw failure("not_osm");
  const remark = `${head}${tail}`.match(/<remark>([^<]*)/)?.[1];
  if (remark !== undefined) throw failure("remark", { remark: remark.replaceAll("&quot;", '"').trim().slice(0, 300) });
  if (!/<\/osm>\s*$/.test(tail)) throw failure("cut_off");
  if (!/<node\b/.test(head)) throw failure("empty");
  /* Whole roads and boundaries run far beyond the box, and only this says where all the houses are known. */
  const bounds = `\n<bounds minlat="${south}" minlon="${west}" maxlat="${north}" maxlon="${east}"/>`;
  return new Blob([opening, bounds, answer.slice(new Blob([opening]).size)]);
}
