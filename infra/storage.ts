import { Duration, RemovalPolicy, Validations } from 'aws-cdk-lib';
import { PolicyStatement } from 'aws-cdk-lib/aws-iam';
import {
  BlockPublicAccess,
  Bucket,
  BucketEncryption,
  type BucketProps,
  type CfnBucket,
} from 'aws-cdk-lib/aws-s3';
import { Construct } from 'constructs';
import { DOWNLOAD_RECORDS } from '../src/aws/raw-shelf.js';
import { GLUE_REVISION_KEY, MANIFEST_KEY } from '../src/store/catalog.js';

const PRIVATE: BucketProps = {
  blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
  encryption: BucketEncryption.S3_MANAGED,
  enforceSSL: true,
};

/** Everything but raw/ can be made again, so its old versions are not worth paying for. */
const REBUILDABLE = [
  'converted/',
  'curated/',
  'rejected/',
  'reports/',
  'pending/',
  'locks/',
  DOWNLOAD_RECORDS,
  GLUE_REVISION_KEY,
  MANIFEST_KEY,
];

export class LakeStorage extends Construct {
  readonly lake: Bucket;
  readonly queryResults: Bucket;

  constructor(scope: Construct, id: string, { keepData }: { keepData: boolean }) {
    super(scope, id);
    const removal = keepData
      ? { removalPolicy: RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE }
      : { removalPolicy: RemovalPolicy.DESTROY, autoDeleteObjects: true };
    const abortIncompleteMultipartUploadAfter = Duration.days(1);
    this.lake = new Bucket(this, 'Lake', {
      ...PRIVATE,
      ...removal,
      versioned: true,
      lifecycleRules: [
        { abortIncompleteMultipartUploadAfter, expiredObjectDeleteMarker: true },
        ...REBUILDABLE.map((prefix) => ({ prefix, noncurrentVersionExpiration: Duration.days(7) })),
      ],
    });
    // The construct's own switch would add a function to do what CloudFormation can do itself.
    (this.lake.node.defaultChild as CfnBucket).notificationConfiguration = {
      eventBridgeConfiguration: { eventBridgeEnabled: true },
    };
    this.queryResults = new Bucket(this, 'QueryResults', {
      ...PRIVATE,
      ...removal,
      lifecycleRules: [{ expiration: Duration.days(7), abortIncompleteMultipartUploadAfter }],
    });
    Validations.of(this).acknowledge({
      id: 'AwsSolutions-S1',
      reason: 'The buckets are private and hold public data; access logs would outgrow the lake.',
    });
  }

  /** Listing is for the whole bucket, without which S3 answers 403 and not 404 for a missing key. */
  access({ read = [], write = [] }: { read?: string[]; write?: string[] }): PolicyStatement[] {
    const objects = (keys: string[]): string[] =>
      keys.map((key) => this.lake.arnForObjects(key.endsWith('/') ? `${key}*` : key));
    const writing = ['s3:PutObject', 's3:DeleteObject', 's3:AbortMultipartUpload'];
    return [
      new PolicyStatement({
        actions: ['s3:ListBucket', 's3:GetBucketLocation'],
        resources: [this.lake.bucketArn],
      }),
      new PolicyStatement({ actions: ['s3:GetObject'], resources: objects([...read, ...write]) }),
      ...(write.length > 0 ? [new PolicyStatement({ actions: writing, resources: objects(write) })] : []),
    ];
  }
}
