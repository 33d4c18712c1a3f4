import type { Response } from 'undici';
import type { Dataset } from '../datasets/dataset.js';
import { OFFERS } from '../datasets/index.js';
import type { FileEachPeriod, PublicFile } from '../datasets/publishers.js';
import {
  type Month,
  numberInYear,
  type Period,
  periodLabel,
  periodNumbered,
  periodsBetween,
  WHOLE_YEAR,
} from '../schema/period.js';
import { UsageError } from '../shared/errors.js';
import { didYouMean } from '../shared/text.js';
import { submitForm, submitOnTimeForm } from './bts-form.js';
import type { WebSession } from './web-session.js';

export interface Download {
  fileName: string;
  /** The dataset that the reply must turn out to be. */
  dataset: string;
  /** Where a person can get the same file. */
  page: string;
  /** What it holds, unless the dataset is one file. */
  period?: Period;
  /** The airport or station that it is of, if the publisher has a file for each. */
  place?: string;
  /** The least time from one reply to the next request. */
  pauseMs?: number;
  /** A form makes its file anew for each request, so the rest of one cannot be asked for. */
  isResumable: boolean;
  /** `headers` go with the request for the file itself. */
  request(session: WebSession, headers: Record<string, string>): Promise<Response>;
}

const DATAVERSE = 'https://dataverse.harvard.edu';

interface DataverseListing {
  data?: { latestVersion?: { files?: { label?: string; dataFile?: { id?: number } }[] } };
}

async function addressInDataverse(session: WebSession, doi: string, fileName: string): Promise<string> {
  const listing = (await (
    await session.request(`${DATAVERSE}/api/datasets/:persistentId/?persistentId=${doi}`)
  ).json()) as DataverseListing;
  const id = listing.data?.latestVersion?.files?.find(({ label }) => label === fileName)?.dataFile?.id;
  if (typeof id !== 'number') throw new Error(`the Dataverse listing has no ${fileName}`);
  return `${DATAVERSE}/api/access/datafile/${id}`;
}

function wayTo({ fileName, address }: PublicFile): Pick<Download, 'page' | 'isResumable' | 'request'> {
  if ('url' in address)
    return {
      page: address.url,
      isResumable: true,
      request: (session, headers) => session.request(address.url, undefined, headers),
    };
  if ('dataverseDoi' in address) {
    const page = `${DATAVERSE}/dataset.xhtml?persistentId=${address.dataverseDoi}`;
    return {
      page,
      isResumable: true,
      request: async (session, headers) =>
        session.request(
          await addressInDataverse(session, address.dataverseDoi, fileName),
          undefined,
          headers,
        ),
    };
  }
  const submit = address.ticksAllFirst ? submitOnTimeForm : submitForm;
  return {
    page: address.btsForm,
    isResumable: false,
    request: (session) => submit(session, address.btsForm, address.year, address.month),
  };
}

export function downloadOf(dataset: Dataset, file: PublicFile, period?: Period): Download {
  const way = wayTo(file);
  return { ...way, fileName: file.fileName, dataset: dataset.name, page: file.page ?? way.page, period };
}

export function currentMonth(now: Date = new Date()): Month {
  return { year: now.getUTCFullYear(), month: now.getUTCMonth() + 1 };
}

const END = String.raw`(\d{4})(?:-(0?[1-9]|1[0-2]|[Qq][1-4]))?`;
const PERIOD = new RegExp(String.raw`^${END}(?:\.\.${END})?$`);

/** The first and last month of a month, a quarter such as `Q1`, or with neither the year. */
function monthsOf(part: string | undefined): [first: number, last: number] {
  if (part === undefined) return [1, 12];
  const number = Number(part.replace(/q/i, ''));
  return /q/i.test(part) ? [number * 3 - 2, number * 3] : [number, number];
}

/** The periods of the files that hold these months. */
export function periodsHolding({ each }: FileEachPeriod, months: Month[], prefersYears: boolean): Period[] {
  const grain = prefersYears && each.includes('year') ? undefined : each.find((unit) => unit !== 'year');
  const periods = months.map(({ year, month }) =>
    grain ? periodNumbered(year, numberInYear({ year, month, grain }), grain) : { year, month: WHOLE_YEAR },
  );
  return [...new Map(periods.map((one) => [periodLabel(one), one])).values()];
}

function periodsFor(publisher: FileEachPeriod, period: string | undefined): Period[] {
  const { name, covers } = publisher;
  const [, firstYear, firstPart, lastYear, lastPart] = PERIOD.exec(period ?? '') ?? [];
  if (firstYear === undefined)
    throw new UsageError(`${name} needs a period, such as: airlake download ${name} ${covers.example}`);
  const asked = periodsBetween(
    { year: Number(firstYear), month: monthsOf(firstPart)[0] },
    { year: Number(lastYear ?? firstYear), month: monthsOf(lastYear ? lastPart : firstPart)[1] },
  );
  const [first, last] = [periodLabel(covers.first), periodLabel(covers.last ?? currentMonth())];
  const months = asked.filter((month) => periodLabel(month) >= first && periodLabel(month) <= last);
  if (months.length === 0)
    throw new UsageError(`${name} covers ${first}..${last}, and ${period} has no month of that.`);
  return periodsHolding(publisher, months, firstPart === undefined && lastPart === undefined);
}

function downloadsOfPeriods(
  dataset: Dataset,
  publisher: FileEachPeriod,
  period?: string,
  list?: string,
): Download[] {
  const { name, covers, placesIn, pauseMs } = publisher;
  if (placesIn && list === undefined)
    throw new UsageError(
      `${name} needs airports and a period, such as: airlake download ${name} ${covers.example}`,
    );
  const periods = periodsFor(publisher, period);
  return (placesIn?.(list ?? '') ?? [undefined]).flatMap((place) =>
    periods.map((one) => ({ ...downloadOf(dataset, publisher.fileOf(one, place), one), place, pauseMs })),
  );
}

/** The files for a publisher's name and a period such as `2018`, `2024-01` or `2024-01..2024-06`, and any list of airports. */
export function downloadsFor(name: string, period?: string, airports?: string): Download[] {
  const offers = OFFERS.filter(({ publisher }) => publisher.name === name);
  if (offers.length === 0) {
    const names = [...new Set(OFFERS.map(({ publisher }) => publisher.name))];
    throw new UsageError(
      `"${name}" cannot be downloaded.${didYouMean(name, names)} These can: ${names.join(', ')}.`,
    );
  }
  if (period !== undefined && !offers.some(({ publisher }) => 'covers' in publisher))
    throw new UsageError(`${name} takes no period.`);
  if (airports !== undefined && !offers.some(({ publisher }) => 'placesIn' in publisher))
    throw new UsageError(`${name} takes one period and no airports.`);
  return offers.flatMap(({ dataset, publisher }) =>
    'covers' in publisher
      ? downloadsOfPeriods(dataset, publisher, period, airports)
      : [downloadOf(dataset, publisher)],
  );
}
