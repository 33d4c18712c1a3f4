import type { Construct } from 'constructs';
import { FEEDS, type Feed } from '../src/download/feeds.js';
import { UsageError } from '../src/shared/errors.js';

export interface Settings {
  /** Starts the name of every resource, so that two lakes can share an account. */
  name: string;
  /** An EventBridge `rate(...)` or `cron(...)` expression. */
  schedule: string;
  /** Where alarms are sent. */
  email?: string;
  /** Athena cancels a query that scans more. */
  scanCapGb: number;
  /** Whether the buckets outlive the stack. */
  keepData: boolean;
  /** What the scheduled run fetches from BTS. */
  download: Feed[];
  /** An origin that it asks in place of the publishers', with the same paths. */
  mirror?: string;
  /** Some accounts may not create Glue crawlers. */
  crawlers: boolean;
}

const DEFAULTS: Settings = {
  name: 'airlake',
  schedule: 'rate(1 day)',
  scanCapGb: 10,
  keepData: true,
  download: [],
  crawlers: true,
};

const RATE = /^rate\((1 (minute|hour|day)|([2-9]|[1-9]\d+) (minutes|hours|days))\)$/;
const CRON = /^cron\(\S+ \S+ (\? \S+ [^\s?]+|[^\s?]+ \S+ \?) \S+\)$/;

const RULES: [name: keyof Settings, isValid: (settings: Settings) => boolean, expected: string][] = [
  [
    'name',
    ({ name }) =>
      /^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name) &&
      name.length <= 30 &&
      !/^(primary|default)$|-(results|pipeline)$/.test(name),
    'up to 30 lower-case letters, digits and hyphens; not primary or default, and not ending in -results or -pipeline',
  ],
  [
    'schedule',
    ({ schedule }) => RATE.test(schedule) || CRON.test(schedule),
    'such as "rate(6 hours)" or "cron(0 5 * * ? *)"',
  ],
  [
    'email',
    ({ email }) => email === undefined || /^[^\s@]+@[^\s@]+\.[^\s@]+$/.test(email),
    'an email address',
  ],
  ['scanCapGb', ({ scanCapGb }) => scanCapGb >= 0.01 && scanCapGb <= 1000, 'a number from 0.01 to 1000'],
  ['keepData', ({ keepData }) => typeof keepData === 'boolean', 'true or false'],
  [
    'download',
    ({ download }) => download.every((feed) => Object.hasOwn(FEEDS, feed)),
    `any of ${Object.keys(FEEDS).join(',')}`,
  ],
  [
    'mirror',
    ({ mirror }) => mirror === undefined || (/^https?:/.test(mirror) && URL.canParse(mirror)),
    'an http or https address',
  ],
  ['crawlers', ({ crawlers }) => typeof crawlers === 'boolean', 'true or false'],
];

export function completeSettings(given: Partial<Settings>): Settings {
  const settings: Settings = {
    ...DEFAULTS,
    ...Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined)),
  };
  for (const [name, isValid, expected] of RULES) {
    if (!isValid(settings))
      throw new UsageError(`The setting ${name} must be ${expected}; it is "${settings[name]}".`);
  }
  return settings;
}

/** `cdk deploy -c name=value` gives text; cdk.json may give JSON values. */
export function settingsFromContext({ node }: Construct): Settings {
  const text = (name: keyof Settings): string | undefined => node.tryGetContext(name)?.toString();
  const parsed = (name: keyof Settings): never => {
    try {
      return JSON.parse(text(name) ?? '') as never;
    } catch {
      // Left as text, for the rule to name.
      return text(name) as never;
    }
  };
  return completeSettings({
    name: text('name'),
    schedule: text('schedule'),
    email: text('email') || undefined,
    scanCapGb: parsed('scanCapGb'),
    keepData: parsed('keepData'),
    download: text('download')?.split(',').filter(Boolean) as Feed[] | undefined,
    mirror: text('mirror') || undefined,
    crawlers: parsed('crawlers'),
  });
}
