import { Duration, Stack } from 'aws-cdk-lib';
import {
  Alarm,
  ComparisonOperator,
  type IMetric,
  Metric,
  TreatMissingData,
} from 'aws-cdk-lib/aws-cloudwatch';
import { SnsAction } from 'aws-cdk-lib/aws-cloudwatch-actions';
import { Rule, RuleTargetInput } from 'aws-cdk-lib/aws-events';
import { SnsTopic } from 'aws-cdk-lib/aws-events-targets';
import { PolicyStatement, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Topic } from 'aws-cdk-lib/aws-sns';
import { EmailSubscription } from 'aws-cdk-lib/aws-sns-subscriptions';
import type { IQueue } from 'aws-cdk-lib/aws-sqs';
import type { StateMachine } from 'aws-cdk-lib/aws-stepfunctions';
import type { Construct } from 'constructs';
import { METRICS_NAMESPACE, REFUSED_METRIC } from '../lambdas/contract.js';
import type { Settings } from './settings.js';

export function addAlarms(
  scope: Construct,
  stateMachine: StateMachine,
  deadLetters: IQueue,
  crawlers: string[],
  { name, email }: Settings,
): void {
  const topic = new Topic(scope, 'Alarms', { enforceSSL: true });
  // enforceSSL replaces the default policy, which is what let CloudWatch publish.
  topic.addToResourcePolicy(
    new PolicyStatement({
      principals: [new ServicePrincipal('cloudwatch.amazonaws.com')],
      actions: ['sns:Publish'],
      resources: [topic.topicArn],
      conditions: { StringEquals: { 'aws:SourceAccount': Stack.of(scope).account } },
    }),
  );
  if (email) topic.addSubscription(new EmailSubscription(email));
  if (crawlers.length > 0) mailFailedCrawls(scope, topic, crawlers);

  const openExecution = `Open the latest execution of ${name}-pipeline in Step Functions.`;
  const refused = {
    namespace: METRICS_NAMESPACE,
    metricName: REFUSED_METRIC,
    dimensionsMap: { service: name },
  };
  const alarms: [id: string, metric: IMetric, description: string][] = [
    ['run-failed', stateMachine.metricFailed(), openExecution],
    ['run-timed-out', stateMachine.metricTimedOut(), openExecution],
    [
      'file-refused',
      new Metric({ ...refused, statistic: 'Sum', period: Duration.minutes(5) }),
      `airlake status --stack ${name} gives the file and the cause.`,
    ],
    [
      'event-lost',
      deadLetters.metricApproximateNumberOfMessagesVisible(),
      `An event could not start ${name}-pipeline. Start it, then purge the dead-letter queue.`,
    ],
  ];
  for (const [id, metric, alarmDescription] of alarms) {
    new Alarm(scope, id, {
      alarmName: `${name}-${id}`,
      alarmDescription,
      metric,
      threshold: 0,
      comparisonOperator: ComparisonOperator.GREATER_THAN_THRESHOLD,
      evaluationPeriods: 1,
      treatMissingData: TreatMissingData.NOT_BREACHING,
    }).addAlarmAction(new SnsAction(topic));
  }
}

/** A crawl ends after the run that started it. Glue may lose this event, so the next scheduled run looks too. */
function mailFailedCrawls(scope: Construct, topic: Topic, crawlers: string[]): void {
  new Rule(scope, 'OnFailedCrawl', {
    description: 'airlake: a crawl failed',
    eventPattern: {
      source: ['aws.glue'],
      detailType: ['Glue Crawler State Change'],
      detail: { crawlerName: crawlers, state: ['Failed'] },
    },
    targets: [new SnsTopic(topic, { message: RuleTargetInput.fromEventPath('$.detail') })],
  });
}
