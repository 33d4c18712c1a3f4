import { ArnFormat, Stack, Validations } from 'aws-cdk-lib';
import { CfnNamedQuery, CfnWorkGroup } from 'aws-cdk-lib/aws-athena';
import { CfnCrawler, CfnDatabase } from 'aws-cdk-lib/aws-glue';
import { PolicyStatement, Role, ServicePrincipal } from 'aws-cdk-lib/aws-iam';
import { Construct } from 'constructs';
import { allReports } from '../src/reports/library.js';
import { RESULT_TABLES, resultTableFolder } from '../src/reports/publication.js';
import { savedTextOf } from '../src/reports/report.js';
import { predecessors } from './chains.js';
import type { Settings } from './settings.js';
import type { LakeStorage } from './storage.js';

const LONGEST_DESCRIPTION = 1024;
/** Athena allows five calls a second that create or delete a saved query. */
const SAVED_AT_ONCE = 5;
const READ_CATALOG = [
  'GetDatabase',
  'GetDatabases',
  'GetTable',
  'GetTables',
  'GetPartition',
  'GetPartitions',
  'BatchGetPartition',
];
const WRITE_TABLES = [
  'CreateTable',
  'UpdateTable',
  'BatchCreatePartition',
  'BatchUpdatePartition',
  'BatchDeletePartition',
];
/** Glue checks some batch calls against the single action. */
const WRITE_PARTITIONS = ['CreatePartition', 'UpdatePartition', 'DeletePartition'];

/** Glue and Athena. The curated tables are not here: a stack update would reset their locations. */
export class LakeAnalytics extends Construct {
  readonly database: string;
  /** What the crawlers catalogue. It is apart, so that they cannot touch a curated table. */
  readonly resultsDatabase: string;
  readonly peopleWorkGroup: string;
  readonly pipelineWorkGroup: string;
  /** Each crawler's name and the folder it crawls. */
  readonly crawlers: Record<string, string>;
  readonly savedQueryIds: string[];

  constructor(
    scope: Construct,
    id: string,
    private readonly storage: LakeStorage,
    {
      name,
      scanCapGb,
      crawlers = true,
    }: Pick<Settings, 'name' | 'scanCapGb'> & Partial<Pick<Settings, 'crawlers'>>,
  ) {
    super(scope, id);
    this.database = name.replaceAll('-', '_');
    this.resultsDatabase = `${this.database}_results`;
    this.peopleWorkGroup = name;
    this.pipelineWorkGroup = `${name}-pipeline`;
    this.crawlers = crawlers ? { [`${name}-results`]: RESULT_TABLES, [`${name}-rejected`]: 'rejected/' } : {};

    this.addDatabase('Database', this.database, 'Clean aviation tables, kept by the airlake pipeline.');
    const results = this.addDatabase(
      'ResultsDatabase',
      this.resultsDatabase,
      "airlake's latest report results and rejected rows.",
    );
    if (crawlers) this.addCrawlers(results);
    this.addWorkGroup('Pipeline', this.pipelineWorkGroup, scanCapGb);
    const people = this.addWorkGroup('People', this.peopleWorkGroup, scanCapGb);
    this.savedQueryIds = this.addSavedQueries(people).map(({ attrNamedQueryId }) => attrNamedQueryId);
  }

  arnOf(service: 'athena' | 'glue', resource: string, resourceName?: string): string {
    return Stack.of(this).formatArn({
      service,
      resource,
      resourceName,
      arnFormat: ArnFormat.SLASH_RESOURCE_NAME,
    });
  }

  readCatalog(database = this.database): PolicyStatement {
    return this.catalogAccess(READ_CATALOG, database);
  }

  writeCatalog(): PolicyStatement {
    return this.catalogAccess([...READ_CATALOG, ...WRITE_TABLES, ...WRITE_PARTITIONS], this.database);
  }

  /** Athena reads Glue and S3, and writes the result, with its caller's permissions. */
  runQueries(workGroup: string): PolicyStatement[] {
    const { queryResults } = this.storage;
    const athena = [
      'StartQueryExecution',
      'StopQueryExecution',
      'GetQueryExecution',
      'GetQueryResults',
      'GetWorkGroup',
    ];
    return [
      this.workGroupAccess(athena, workGroup),
      this.workGroupAccess(['ListNamedQueries', 'GetNamedQuery', 'BatchGetNamedQuery'], this.peopleWorkGroup),
      new PolicyStatement({
        actions: ['athena:GetDataCatalog'],
        resources: [this.arnOf('athena', 'datacatalog', 'AwsDataCatalog')],
      }),
      this.readCatalog(),
      ...this.storage.access({ read: ['curated/'] }),
      new PolicyStatement({
        actions: ['s3:GetBucketLocation', 's3:ListBucket', 's3:ListBucketMultipartUploads'],
        resources: [queryResults.bucketArn],
      }),
      new PolicyStatement({
        actions: ['s3:GetObject', 's3:PutObject', 's3:AbortMultipartUpload', 's3:ListMultipartUploadParts'],
        resources: [queryResults.arnForObjects(`${workGroup}/*`)],
      }),
    ];
  }

  workGroupAccess(actions: string[], workGroup: string): PolicyStatement {
    return new PolicyStatement({
      actions: actions.map((action) => `athena:${action}`),
      resources: [this.arnOf('athena', 'workgroup', workGroup)],
    });
  }

  private catalogAccess(actions: string[], database: string): PolicyStatement {
    return new PolicyStatement({
      actions: actions.map((action) => `glue:${action}`),
      resources: [
        this.arnOf('glue', 'catalog'),
        this.arnOf('glue', 'database', database),
        this.arnOf('glue', 'table', `${database}/*`),
      ],
    });
  }

  private addDatabase(id: string, name: string, description: string): CfnDatabase {
    return new CfnDatabase(this, id, {
      catalogId: Stack.of(this).account,
      databaseInput: { name, description },
    });
  }

  private addSavedQueries(workGroup: CfnWorkGroup): CfnNamedQuery[] {
    const reports = allReports();
    const waitsFor = predecessors(
      reports.map(({ name }) => name),
      SAVED_AT_ONCE,
    );
    return reports.map((report, index) => {
      const query = new CfnNamedQuery(this, report.name, {
        name: report.name,
        description: `${report.question} ${report.definition}`.slice(0, LONGEST_DESCRIPTION),
        database: this.database,
        workGroup: workGroup.ref,
        queryString: savedTextOf(report),
      });
      const before = waitsFor[index];
      if (before) query.node.addDependency(this.node.findChild(before));
      return query;
    });
  }

  private addWorkGroup(id: string, name: string, scanCapGb: number): CfnWorkGroup {
    return new CfnWorkGroup(this, id, {
      name,
      // Without it, a workgroup that has run a query stops the stack from being deleted.
      recursiveDeleteOption: true,
      workGroupConfiguration: {
        engineVersion: { selectedEngineVersion: 'Athena engine version 3' },
        enforceWorkGroupConfiguration: true,
        bytesScannedCutoffPerQuery: Math.round(scanCapGb * 1e9),
        resultConfiguration: {
          outputLocation: this.storage.queryResults.s3UrlForObject(`${name}/`),
          encryptionConfiguration: { encryptionOption: 'SSE_S3' },
        },
      },
    });
  }

  private addCrawlers(database: CfnDatabase): void {
    const role = new Role(this, 'CrawlerRole', { assumedBy: new ServicePrincipal('glue.amazonaws.com') });
    const logs = Stack.of(this).formatArn({
      service: 'logs',
      resource: 'log-group',
      resourceName: '/aws-glue/crawlers*',
      arnFormat: ArnFormat.COLON_RESOURCE_NAME,
    });
    const tables = [...READ_CATALOG, ...WRITE_TABLES, ...WRITE_PARTITIONS, 'DeleteTable', 'BatchDeleteTable'];
    for (const statement of [
      this.catalogAccess(tables, this.resultsDatabase),
      ...this.storage.access({ read: Object.values(this.crawlers) }),
      new PolicyStatement({
        actions: ['logs:CreateLogGroup', 'logs:CreateLogStream', 'logs:PutLogEvents'],
        resources: [logs],
      }),
    ]) {
      role.addToPolicy(statement);
    }
    for (const [index, [name, prefix]] of Object.entries(this.crawlers).entries()) {
      // A target for each report, or those with like columns would be merged into one table.
      const folders =
        prefix === RESULT_TABLES ? allReports().map((report) => resultTableFolder(report.name)) : [prefix];
      const crawler = new CfnCrawler(this, `Crawler${index + 1}`, {
        name,
        role: role.roleArn,
        databaseName: database.ref,
        targets: { s3Targets: folders.map((folder) => ({ path: this.storage.lake.s3UrlForObject(folder) })) },
        schemaChangePolicy: { updateBehavior: 'UPDATE_IN_DATABASE', deleteBehavior: 'DELETE_FROM_DATABASE' },
      });
      // Glue tries the role as it creates the crawler, so the role's policy must be there too.
      crawler.node.addDependency(role);
      Validations.of(crawler).acknowledge({
        id: 'AwsSolutions-GL1',
        reason: 'Its logs hold only table names, and a key of our own would cost more than the idle lake.',
      });
    }
  }
}
