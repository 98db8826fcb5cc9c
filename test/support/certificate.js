import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { need } from './programs.js';
import { scratchFolder } from './servers.js';

/** A fresh self-signed certificate for 127.0.0.1 and secure.onion. */
export function selfSigned(context) {
  const folder = scratchFolder();
  const [keyFile, certFile] = ['key.pem', 'cert.pem'].map((name) => join(folder, name));
  const options =
    'req -x509 -newkey rsa:2048 -nodes -days 1 -subj /CN=test -addext subjectAltName=IP:127.0.0.1,DNS:secure.onion';
  execFileSync(need(context, 'openssl'), [...options.split(' '), '-keyout', keyFile, '-out', certFile], {
    stdio: 'ignore',
  });
  return { keyFile, certFile, key: readFileSync(keyFile), cert: readFileSync(certFile) };
}
