// What the stack and the handlers must agree on.

export type Setting =
  | 'LAKE_NAME'
  | 'LAKE_BUCKET'
  | 'DATABASE'
  | 'STATE_MACHINE_ARN'
  | 'PIPELINE_WORKGROUP'
  /** JSON: each crawler's name and the folder it crawls. */
  | 'CRAWLERS'
  /** Empty for the publishers' own servers. */
  | 'MIRROR';

/** A step that did all that it could fails with one of these. It is not retried, as that would only cost again. */
export const FINAL_ERRORS = ['ReportFailed', 'DownloadFailed', 'CrawlFailed'] as const;

export const METRICS_NAMESPACE = 'airlake';
export const REFUSED_METRIC = 'FilesRefused';
export const RUN_TIMEOUT_HOURS = 6;
