import { once } from 'node:events';
import { createServer, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Duplex } from 'node:stream';
import { errorCode, Fault } from '../errors.ts';

/** Open requests get this long to finish, which is under the 10 seconds that Docker allows before SIGKILL. */
const GRACE_MS = 8000;

/** Slow clients must not hold connections. A body has its own deadline, since an upload may rightly take long. */
const REQUEST_LIMITS = {
  headersTimeout: 10_000,
  requestTimeout: 0,
  connectionsCheckingInterval: 1000,
  maxHeaderSize: 16_384,
  // Caddy keeps an idle connection for two minutes, and answers 502 to a POST that it sends on one just closed.
  keepAliveTimeout: 130_000,
};
const IDLE_MARGIN_SECONDS = 30;

const REFUSALS: Record<string, [status: string, message: string]> = {
  HPE_HEADER_OVERFLOW: [
    '431 Request Header Fields Too Large',
    'The address and headers are longer than 16 kB. Send a long query as a POST form.',
  ],
  ERR_HTTP_REQUEST_TIMEOUT: ['408 Request Timeout', 'The request took too long to arrive.'],
};

/** Answers what never reached Express, and says why, which Node would not. */
function refuse(error: Error, socket: Duplex): void {
  const [status, message] = REFUSALS[errorCode(error) ?? ''] ?? [
    '400 Bad Request',
    'This is not valid HTTP.',
  ];
  if (!socket.writable) return;
  socket.end(
    `HTTP/1.1 ${status}\r\nConnection: close\r\nContent-Type: text/plain\r\nContent-Length: ${message.length}\r\n\r\n${message}`,
  );
  setTimeout(() => socket.destroy(), 1000).unref();
}

function listenFault(error: unknown, host: string, port: number): unknown {
  const reasons: Record<string, string> = {
    EADDRINUSE: `Port ${port} is already in use. Stop what is using it, or choose another with --port.`,
    EACCES: `This user may not listen on port ${port}. Choose one above 1023 with --port.`,
    EADDRNOTAVAIL: `${host} is not an address of this machine. Check --host.`,
    ENOTFOUND: `The host ${host} is unknown. Check --host.`,
  };
  const reason = reasons[errorCode(error) ?? ''];
  return reason ? new Fault('usage', reason) : error;
}

export class WebServer {
  private readonly server: Server;

  /** Requests wait for `app`, so that the port can be claimed, or found taken, before the data is loaded. */
  constructor(app: Promise<RequestListener>, timeoutSeconds: number) {
    let ready: RequestListener | undefined;
    const loading = app.then(
      (listener) => {
        ready = listener;
      },
      () => {},
    );
    this.server = createServer(REQUEST_LIMITS, (request, response) => {
      if (ready) ready(request, response);
      else loading.then(() => (ready ? ready(request, response) : response.destroy()));
    });
    this.server.on('clientError', refuse).setTimeout((timeoutSeconds + IDLE_MARGIN_SECONDS) * 1000);
  }

  /** Gives the address at which the server can be visited. */
  async listen(host: string, port: number): Promise<string> {
    await once(this.server.listen(port, host), 'listening').catch((error) =>
      Promise.reject(listenFault(error, host, port)),
    );
    return `http://${host.includes(':') ? `[${host}]` : host}:${(this.server.address() as AddressInfo).port}`;
  }

  /** Takes no new connection, and lets open requests finish. */
  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.server.close(resolve));
    // A kept-alive connection falls idle only once its request is answered.
    const sweep = setInterval(() => this.server.closeIdleConnections(), 20);
    const deadline = setTimeout(() => this.server.closeAllConnections(), GRACE_MS);
    await closed;
    clearInterval(sweep);
    clearTimeout(deadline);
  }
}
