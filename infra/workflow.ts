import { Duration } from 'aws-cdk-lib';
import type { IFunction } from 'aws-cdk-lib/aws-lambda';
import {
  Choice,
  Condition,
  Errors,
  Fail,
  type IChainable,
  JitterType,
  JsonPath,
  Map as MapState,
  Pass,
  Succeed,
  TaskInput,
} from 'aws-cdk-lib/aws-stepfunctions';
import { LambdaInvoke } from 'aws-cdk-lib/aws-stepfunctions-tasks';
import type { Construct } from 'constructs';
import { FINAL_ERRORS } from '../lambdas/contract.js';
import type { Feed } from '../src/download/feeds.js';
import type { PipelineFunctions } from './functions.js';

/** A new account may run only ten Lambdas at once, and each upload's event needs one for a moment. */
const CONVERSIONS_AT_ONCE = 4;

const execution = JsonPath.stringAt('$$.Execution.Id');
const isTrue = (path: string): Condition =>
  Condition.and(Condition.isPresent(path), Condition.booleanEquals(path, true));

/** Plan, convert, commit, publish, finish. Uploads and the schedule start the same steps. */
export function workflow(
  scope: Construct,
  functions: PipelineFunctions,
  savedQueries: string[],
  feeds: Feed[],
): IChainable {
  function step(
    name: string,
    lambdaFunction: IFunction,
    payload: object,
    resultPath: string = JsonPath.DISCARD,
  ): LambdaInvoke {
    const input = TaskInput.fromObject({ execution, ...payload });
    return new LambdaInvoke(scope, name, {
      lambdaFunction,
      payload: input,
      payloadResponseOnly: true,
      retryOnServiceExceptions: false,
      resultPath,
    })
      .addRetry({
        errors: ['Lambda.TooManyRequestsException'],
        interval: Duration.seconds(2),
        maxDelay: Duration.minutes(1),
        maxAttempts: 30,
        jitterStrategy: JitterType.FULL,
      })
      .addRetry({ errors: [...FINAL_ERRORS], maxAttempts: 0 })
      .addRetry({
        errors: [Errors.ALL],
        interval: Duration.seconds(3),
        backoffRate: 4,
        maxAttempts: 2,
      }) as LambdaInvoke;
  }
  const keepError = { resultPath: '$.error' };
  const isScheduled = isTrue('$.scheduled');

  const hasProblem = Condition.and(
    Condition.isPresent('$.commit'),
    Condition.not(Condition.stringEquals('$.commit.problem', '')),
  );
  // These are kept apart, so that one that comes every day hides no other.
  const downloads = [...new Set(feeds)].map((feed, index) => ({
    feed,
    resultPath: `$.downloadError${index}`,
  }));
  const keepCrawlError = { resultPath: '$.crawlError' };
  const verdict = new Choice(scope, 'Did all go well?');
  const failOn = ({ resultPath }: { resultPath: string }, name: string): Choice =>
    verdict.when(
      Condition.isPresent(resultPath),
      new Fail(scope, name, { errorPath: `${resultPath}.Error`, causePath: `${resultPath}.Cause` }),
    );
  failOn(keepError, 'A step failed').when(
    hasProblem,
    new Fail(scope, 'A file was not converted', { error: 'NotConverted', causePath: '$.commit.problem' }),
  );
  for (const download of downloads) failOn(download, `The download of ${download.feed} failed`);
  if (functions.crawl) failOn(keepCrawlError, 'A crawl failed');
  verdict.otherwise(new Succeed(scope, 'Done'));
  const crawlIfScheduled = functions.crawl
    ? new Choice(scope, 'Crawl?')
        .when(isScheduled, step('Crawl', functions.crawl, {}).addCatch(verdict, keepCrawlError).next(verdict))
        .otherwise(verdict)
    : verdict;
  const finish = step('Finish', functions.finish, { state: JsonPath.entirePayload });
  finish.next(crawlIfScheduled);

  const publish = step('Publish', functions.publish, { savedQueries })
    .addCatch(finish, keepError)
    .next(finish);
  const commit = step(
    'Commit',
    functions.commit,
    { files: JsonPath.listAt('$.plan.files') },
    '$.commit',
  ).addCatch(finish, keepError);
  commit.next(
    new Choice(scope, 'What is left?')
      .when(Condition.booleanEquals('$.commit.isDone', false), commit)
      .when(isTrue('$.plan.hasMore'), finish)
      .otherwise(publish),
  );

  // Commit finds that a file has no receipt, takes the others, and reports it.
  const convert = step('Convert', functions.convert, { file: JsonPath.objectAt('$') }).addCatch(
    new Pass(scope, 'Leave it', { result: { value: {} } }),
  );
  const convertAll = new MapState(scope, 'Each new file', {
    itemsPath: '$.plan.files',
    maxConcurrency: CONVERSIONS_AT_ONCE,
    resultPath: JsonPath.DISCARD,
  })
    .itemProcessor(convert)
    .addCatch(finish, keepError)
    .next(commit);

  const plan = step('Plan', functions.plan, {}, '$.plan').addCatch(finish, keepError);
  plan.next(
    new Choice(scope, 'Is another run at work?')
      .when(isTrue('$.plan.isBusy'), crawlIfScheduled)
      .otherwise(convertAll),
  );
  if (!functions.download) return plan;
  let first: IChainable = plan;
  for (const { feed, resultPath } of downloads.toReversed())
    first = step(`Download ${feed}`, functions.download, { feed })
      .addCatch(first, { resultPath })
      .next(first);
  return new Choice(scope, 'Download?').when(isScheduled, first).otherwise(plan);
}
