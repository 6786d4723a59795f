import { EVENTS_PATH, type RouteInput, type RouteOfKind, type RouteReply } from './routes.ts';
import { RESUME_KEY_PATH, SEALED_TOKEN_HEADER, unsealToken } from './sealed-token.ts';
import type { ErrorReply, ServiceEvent } from './types.ts';

const RECONNECT_MS = 1000;

/** A refusal by the service. Its message is one line, written for the user. */
export class ServiceError extends Error {
  override readonly name: string = 'ServiceError';
  readonly status: number;

  constructor(message: string, status: number) {
    super(message);
    this.status = status;
  }
}

function isJson({ headers }: Response): boolean {
  return headers.get('content-type')?.startsWith('application/json') ?? false;
}

async function accepted(response: Response): Promise<Response> {
  if (response.ok) return response;
  const message = isJson(response)
    ? ((await response.json()) as ErrorReply).error
    : response.statusText;
  throw new ServiceError(message, response.status);
}

/**
 * @example
 * const client = new ServiceClient(location.href);
 * const project = await client.post('createFromSheet', { name: 'Towel' });
 * const mesh = decodeMesh(await client.get('restMesh', {}));
 */
export class ServiceClient {
  private readonly origin: string;
  private token: string;
  private readonly onNewAddress?: (address: string) => Promise<void>;
  private resumeKey?: string;

  /**
   * @param address As the service gives it, with `?token=`.
   * @param onNewAddress With this, a subscription follows the service through a restart.
   */
  constructor(address: string, onNewAddress?: (address: string) => Promise<void>) {
    this.onNewAddress = onNewAddress;
    const url = new URL(address);
    this.origin = url.origin;
    this.token = url.searchParams.get('token') ?? '';
  }

  get<Name extends RouteOfKind<'get'>>(
    name: Name,
    input: RouteInput<Name>,
    signal?: AbortSignal,
  ): Promise<RouteReply<Name>> {
    return this.send(this.url(name, input), { signal });
  }

  post<Name extends RouteOfKind<'post'>>(
    name: Name,
    input: RouteInput<Name>,
  ): Promise<RouteReply<Name>> {
    const headers = { 'content-type': 'application/json' };
    const body = JSON.stringify(input);
    return this.send(this.address(`/api/${name}`), { method: 'POST', headers, body });
  }

  upload<Name extends RouteOfKind<'upload'>>(
    name: Name,
    input: RouteInput<Name>,
    body: Blob | BufferSource,
  ): Promise<RouteReply<Name>> {
    const headers = { 'content-type': 'application/octet-stream' };
    return this.send(this.address(`/api/${name}`, input), { method: 'POST', headers, body });
  }

  /** An attachment, under the name that the service gives it. */
  async file<Name extends RouteOfKind<'get'>>(
    name: Name,
    input: RouteInput<Name>,
    signal?: AbortSignal,
  ): Promise<File> {
    const response = await accepted(await fetch(this.url(name, input), { signal }));
    const [, fileName = name] = response.headers.get('content-disposition')?.split("''") ?? [];
    const contents = await response.blob().catch((cause: unknown) => {
      throw new Error('The file broke off before its end, and was not saved.', { cause });
    });
    return new File([contents], decodeURIComponent(fileName), { type: contents.type });
  }

  /** For a download link. */
  url<Name extends RouteOfKind<'get'>>(name: Name, input: RouteInput<Name>): string {
    return this.address(`/api/${name}`, input);
  }

  /** Listens, reconnecting as need be, until the returned function is called. */
  subscribe(
    onEvent: (event: ServiceEvent) => void,
    onConnection?: (connected: boolean) => void,
  ): () => void {
    let socket: WebSocket;
    let retry: ReturnType<typeof setTimeout> | undefined;
    let isWanted = true;
    const connect = (): void => {
      if (!isWanted) return;
      socket = new WebSocket(this.address(EVENTS_PATH).replace(/^http/, 'ws'));
      socket.onopen = () => {
        if (this.onNewAddress) this.fetchResumeKey().catch(() => undefined);
        onConnection?.(true);
      };
      socket.onmessage = ({ data }) => onEvent(JSON.parse(data as string) as ServiceEvent);
      socket.onclose = () => {
        retry = setTimeout(() => void this.renewToken().then(connect, connect), RECONNECT_MS);
        onConnection?.(false);
      };
    };
    connect();
    return () => {
      isWanted = false;
      clearTimeout(retry);
      socket.onclose = null;
      socket.close();
    };
  }

  private async fetchResumeKey(): Promise<void> {
    const reply = await this.send<{ resumeKey: string }>(this.address(RESUME_KEY_PATH), {});
    this.resumeKey = reply.resumeKey;
  }

  /** A restarted service refuses the old token, and its refusal holds the new one, sealed. */
  private async renewToken(): Promise<void> {
    if (this.resumeKey === undefined) return;
    const { headers } = await fetch(this.address('/'), { method: 'HEAD' });
    const sealed = headers.get(SEALED_TOKEN_HEADER);
    if (sealed === null) return;
    this.token = await unsealToken(sealed, this.resumeKey);
    await this.onNewAddress?.(this.address('/'));
  }

  private address(path: string, query: object = {}): string {
    const url = new URL(path, this.origin);
    for (const [key, value] of Object.entries({ ...query, token: this.token })) {
      if (value !== undefined) url.searchParams.set(key, String(value));
    }
    return url.href;
  }

  private async send<Reply>(url: string, init: RequestInit): Promise<Reply> {
    const response = await accepted(await fetch(url, init));
    return (isJson(response) ? response.json() : response.arrayBuffer()) as Promise<Reply>;
  }
}
