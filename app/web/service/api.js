// Requests to the public API. Paths are relative, so the page works below a proxy's prefix.

import { askForKey, currentKey } from "./key.js";

/** A request that failed. `errors` has a pointer and a detail for each fault. */
export class Problem extends Error {
  constructor(status, errors) {
    super(errors[0].detail);
    this.status = status;
    this.errors = errors;
  }
}

/** The response to a request. `body` is a file, or a value to send as JSON. */
export async function send(method, path, { query = {}, body, signal, keepalive } = {}) {
  const given = Object.entries(query).filter(([, value]) => value != null && value !== "");
  const isJson = body !== undefined && !(body instanceof Blob);
  const key = currentKey();
  const url = given.length ? `${path}?${new URLSearchParams(given)}` : path;
  const response = await fetch(url, {
    method,
    signal,
    keepalive,
    body: isJson ? JSON.stringify(body) : body,
    headers: {
      "Content-Type": isJson ? "application/json" : "application/octet-stream",
      ...(key && { Authorization: `Bearer ${key}` }),
    },
  }).catch((error) => {
    throw signal?.aborted ? error : plainProblem(0, "The server cannot be reached.");
  });
  if (response.ok) return response;
  if (response.status === 401 && (await askForKey(key))) {
    return send(method, path, { query, body, signal, keepalive });
  }
  const { errors } = await response.json().catch(() => ({}));
  if (errors?.length) throw new Problem(response.status, errors);
  throw plainProblem(response.status, `The server answered with status ${response.status}.`);
}

/** The JSON reply. One that comes after its signal was aborted is thrown away. */
export async function call(method, path, options = {}) {
  const reply = await (await send(method, path, options)).json();
  options.signal?.throwIfAborted();
  return reply;
}

export const post = (path, body, query, signal) => call("POST", path, { body, query, signal });

/** An error as lines for a notice. */
export const detailsOf = (error) => error.errors?.map(({ detail }) => detail) ?? [error.message];

function plainProblem(status, detail) {
  return new Problem(status, [{ pointer: "", detail }]);
}
