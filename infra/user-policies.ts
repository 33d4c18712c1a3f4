import { Stack } from 'aws-cdk-lib';
import { ManagedPolicy, PolicyStatement } from 'aws-cdk-lib/aws-iam';
import type { Construct } from 'constructs';
import { GLUE_REVISION_KEY, MANIFEST_KEY } from '../src/store/catalog.js';
import { RAW } from '../src/store/raw-keys.js';
import type { LakeAnalytics } from './analytics.js';
import { runArns } from './functions.js';
import type { Settings } from './settings.js';
import type { LakeStorage } from './storage.js';

/** What the Athena console needs beyond running a query. */
const CONSOLE_ACTIONS = [
  'ListQueryExecutions',
  'BatchGetQueryExecution',
  'GetQueryRuntimeStatistics',
  'GetQueryResultsStream',
];
/**
 * The rest of Athena's example policy for running queries, less DeleteNamedQuery. IAM cannot tell one saved
 * query from another, so that or UpdateNamedQuery would reach the stack's. The stack has no prepared statements.
 */
const OWN_QUERY_ACTIONS = [
  'CreateNamedQuery',
  'CreatePreparedStatement',
  'GetPreparedStatement',
  'ListPreparedStatements',
  'UpdatePreparedStatement',
  'DeletePreparedStatement',
];
const CATALOG_BROWSING = [
  'athena:ListDatabases',
  'athena:GetDatabase',
  'athena:ListTableMetadata',
  'athena:GetTableMetadata',
];

export interface UserPolicies {
  analyst: ManagedPolicy;
  loader: ManagedPolicy;
}

export function userPolicies(
  scope: Construct,
  storage: LakeStorage,
  analytics: LakeAnalytics,
  settings: Settings,
): UserPolicies {
  const findLake = [
    new PolicyStatement({ actions: ['cloudformation:DescribeStacks'], resources: [Stack.of(scope).stackId] }),
    ...storage.access({ read: [MANIFEST_KEY, GLUE_REVISION_KEY, 'rejected/', 'reports/'] }),
  ];
  const analyst = new ManagedPolicy(scope, 'Analyst', {
    // A new description would replace the policy, and people would lose it.
    description: 'airlake: query the lake and read its results, and change nothing',
    statements: [
      ...findLake,
      ...analytics.runQueries(analytics.peopleWorkGroup),
      analytics.readCatalog(analytics.resultsDatabase),
      analytics.workGroupAccess([...CONSOLE_ACTIONS, ...OWN_QUERY_ACTIONS], analytics.peopleWorkGroup),
      new PolicyStatement({
        actions: CATALOG_BROWSING,
        resources: [analytics.arnOf('athena', 'datacatalog', 'AwsDataCatalog')],
      }),
      // These three take no resource.
      new PolicyStatement({
        actions: ['athena:ListWorkGroups', 'athena:ListDataCatalogs', 'athena:ListEngineVersions'],
        resources: ['*'],
      }),
    ],
  });
  const { machine, executions } = runArns(scope, settings);
  const loader = new ManagedPolicy(scope, 'Loader', {
    description: 'airlake: add and remove files in raw/, and start and follow runs',
    statements: [
      ...findLake,
      ...storage.access({ write: [RAW] }),
      new PolicyStatement({
        actions: ['states:StartExecution', 'states:ListExecutions'],
        resources: [machine],
      }),
      new PolicyStatement({ actions: ['states:DescribeExecution'], resources: [executions] }),
    ],
  });
  return { analyst, loader };
}
