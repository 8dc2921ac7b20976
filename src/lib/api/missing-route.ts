import { ApiError } from "./api-error.ts";
import type { Answer } from "./request.ts";

/**
 * The server lacks the route, which says nothing of the thing that was asked for. Whatever the server sent, the
 * status is 405, so that nobody takes it for "no such issue", a refused token or an outage.
 */
export class MissingRoute extends ApiError {
  constructor(answer: Answer, product: string, hint: string) {
    const message = `${product} at ${new URL(answer.url).host} does not offer ${answer.request}.`;
    super({ ...answer, status: 405 }, "api_error", message, hint);
  }
}

/** For an extra, or where there is another way: undefined on a server that lacks the route. */
export function whereOffered<T>(request: Promise<T>): Promise<T | undefined> {
  return request.catch((error: unknown) =>
    error instanceof MissingRoute ? undefined : Promise.reject(error),
  );
}
