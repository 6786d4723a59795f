import { EVENTS_PATH } from './routes.ts';
import type { RouteInput, RouteOfKind, RouteReply } from './routes.ts';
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

/**
 * @example
 * const client = new ServiceClient(location.href);
 * const project = await client.post('createFromSheet', { name: 'Towel' });
 * const mesh = decodeMesh(await client.get('restMesh', {}));
 */
export class ServiceClient {
  private readonly origin: string;
  private readonly token: string;

  /** @param address As the service gives it, with `?token=`. */
  constructor(address: string) {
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
    const connect = (): void => {
      socket = new WebSocket(this.address(EVENTS_PATH).replace(/^http/, 'ws'));
      socket.onopen = () => onConnection?.(true);
      socket.onmessage = ({ data }) => onEvent(JSON.parse(data as string) as ServiceEvent);
      socket.onclose = () => {
        retry = setTimeout(connect, RECONNECT_MS);
        onConnection?.(false);
      };
    };
    connect();
    return () => {
      clearTimeout(retry);
      socket.onclose = null;
      socket.close();
    };
  }

  private address(path: string, query: object = {}): string {
    const url = new URL(path, this.origin);
    for (const [key, value] of Object.entries({ ...query, token: this.token })) {
      if (value !== undefined) url.searchParams.set(key, String(value));
    }
    return url.href;
  }

  private async send<Reply>(url: string, init: RequestInit): Promise<Reply> {
    const response = await fetch(url, init);
    const isJson = response.headers.get('content-type')?.startsWith('application/json');
    if (response.ok) return (isJson ? response.json() : response.arrayBuffer()) as Promise<Reply>;
    const message = isJson ? ((await response.json()) as ErrorReply).error : response.statusText;
    throw new ServiceError(message, response.status);
  }
}
