import { Connection } from '../engine/clickhouse/connection.ts';
import { Fault } from '../errors.ts';

export function connect(url: string | undefined, timeoutSeconds?: number): Connection {
  if (!url)
    throw new Fault(
      'usage',
      "--engine is needed: the address of ClickHouse's HTTP port, such as http://127.0.0.1:8123.",
    );
  return Connection.to({ url, password: process.env.GRAUNT_ENGINE_PASSWORD, timeoutSeconds });
}
