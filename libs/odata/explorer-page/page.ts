import { createHash } from 'node:crypto';
import { SCRIPT, STYLE } from './client.generated.js';
import type { Overview } from './protocol.js';

const hashOf = (text: string): string => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

/** One document that needs nothing else. Its policy lets it run its own script, and talk to its own origin only. */
export function writePage(overview: Overview): { headers: Record<string, string>; body: string } {
  const policy = [
    "default-src 'none'",
    `script-src ${hashOf(SCRIPT)}`,
    `style-src ${hashOf(STYLE)}`,
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
  ];
  const body = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>OData explorer</title>
<link rel="icon" href="data:,">
<style>${STYLE}</style>
<body>
<noscript>This page needs JavaScript. With Accept: application/json, its URL gives the same as JSON.</noscript>
<script id="overview" type="application/json">${JSON.stringify(overview).replaceAll('<', '\\u003c')}</script>
<script>${SCRIPT}</script>
</body>
</html>
`;
  return {
    headers: { 'Content-Type': 'text/html; charset=utf-8', 'Content-Security-Policy': policy.join('; ') },
    body,
  };
}
