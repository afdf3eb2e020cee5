import { types } from 'node:util';
import type { ApiVersionId } from '../../api-version/index.js';
import { aList, anObject, aText, checkOptions, type Check } from '../options/option-checks.js';
import type { Settings } from '../options/settings.js';
import { formatLink, type PolicyLink } from './policy-link.js';

/** When something happens to a version, and where to read about it. */
export interface PolicyNotice {
  readonly date?: Date | string;
  readonly links?: readonly (string | PolicyLink)[];
}

/** Announces the deprecation or the end of an API, of a version, or of one version of one API. */
export interface ApiVersionPolicy {
  readonly api?: string;
  readonly version?: string;
  readonly deprecation?: PolicyNotice;
  readonly sunset?: PolicyNotice;
}

/** A policy's notice, as it holds for one version. */
export interface Announcement {
  readonly date: Date | undefined;
  readonly links: readonly PolicyLink[];
}

interface Notice extends Announcement {
  /** The links as values of a `Link` header. */
  readonly headerValues: readonly string[];
}

const KINDS = ['deprecation', 'sunset'] as const;
type Kind = (typeof KINDS)[number];

const MOMENT = /^(\d{4}-\d\d-\d\d)(?:T[\d:.]+(?:Z|[+-]\d\d:\d\d))?$/;
const POLICY_CHECKS = { api: aText, version: aText, deprecation: anObject, sunset: anObject };
const aDate: Check = [
  "a Date or text like '2030-01-31' or '2030-01-31T12:00:00Z'",
  (value) => (types.isDate(value) || isMoment(value)) && !Number.isNaN(+new Date(value as Date)),
];

/** `Date` takes more: it rolls 31 February over, and reads a time with no zone as the server's own. */
function isMoment(value: unknown): boolean {
  const day = typeof value === 'string' && MOMENT.exec(value)?.[1];
  return !!day && new Date(day).getUTCDate() === Number(day.slice(-2));
}

export class Policies {
  private readonly notices = new Map<string, Notice>();
  private readonly subjects: { api: string | undefined; version: ApiVersionId | undefined }[] = [];

  constructor(settings: Settings) {
    for (const [index, policy] of (settings.options.policies ?? []).entries()) {
      const place = `policies[${index}]`;
      checkOptions(policy, POLICY_CHECKS, place);
      if (!(policy.api ?? policy.version)) throw new Error(`${place} needs an 'api', a 'version' or both.`);
      const version = policy.version === undefined ? undefined : settings.parse(policy.version, place);
      this.subjects.push({ api: policy.api, version });
      for (const kind of KINDS) this.add(keyOf(kind, policy.api, version), kind, policy[kind], place);
    }
  }

  /** Refuses a policy for an API or a version that the app does not know. */
  check(apiNames: readonly string[], versions: readonly ApiVersionId[]): void {
    for (const [index, { api, version }] of this.subjects.entries()) {
      if (api !== undefined && !apiNames.includes(api.toLowerCase())) {
        throw new Error(
          `policies[${index}] is for the unknown API '${api}'. Use one of: ${apiNames.join(', ')}.`,
        );
      }
      if (version && !versions.some((known) => known.equals(version))) {
        throw new Error(
          `policies[${index}] is for ${version.toString()}, which is not served or advertised. Remove it.`,
        );
      }
    }
  }

  /** The notices of the nearest policies. */
  noticesOf(api: string | undefined, version: ApiVersionId): Partial<Record<Kind, Notice>> {
    const [announced, sunset] = KINDS.map(
      (kind) =>
        this.notices.get(keyOf(kind, api, version)) ??
        this.notices.get(keyOf(kind, api, undefined)) ??
        this.notices.get(keyOf(kind, undefined, version)),
    );
    // RFC 9745, section 4: the sunset must not be earlier than the deprecation.
    const isTooLate = announced?.date && sunset?.date && announced.date > sunset.date;
    return { deprecation: isTooLate ? undefined : announced, sunset };
  }

  /** `Deprecation` (RFC 9745), `Sunset` (RFC 8594) and their links. */
  headers(api: string | undefined, version: ApiVersionId): Record<string, string> {
    const { deprecation, sunset } = this.noticesOf(api, version);
    const links = [...(sunset?.headerValues ?? []), ...(deprecation?.headerValues ?? [])];
    return {
      ...(sunset?.date && { Sunset: sunset.date.toUTCString() }),
      ...(deprecation?.date && { Deprecation: `@${Math.floor(deprecation.date.getTime() / 1000)}` }),
      ...(links.length > 0 && { Link: links.join(', ') }),
    };
  }

  private add(key: string, kind: Kind, notice: PolicyNotice | undefined, policy: string): void {
    if (!notice) return;
    const place = `${policy}.${kind}`;
    checkOptions(notice, { date: aDate, links: aList }, place);
    if (this.notices.has(key)) throw new Error(`${place} repeats an earlier policy. Keep one of them.`);
    this.notices.set(key, {
      date: notice.date === undefined ? undefined : new Date(notice.date),
      headerValues: (notice.links ?? []).map((link) => formatLink(link, kind, place)),
      links: (notice.links ?? []).map((link) => (typeof link === 'string' ? { url: link } : link)),
    });
  }
}

function keyOf(kind: Kind, api: string | undefined, version: ApiVersionId | undefined): string {
  return `${kind} ${version?.key ?? ''} ${api?.toLowerCase() ?? ''}`;
}
