import { CloudFormationClient, DescribeStacksCommand } from '@aws-sdk/client-cloudformation';
import { UserError } from '../shared/errors.js';
import { CLIENT_SETTINGS } from './clients.js';

/** The outputs by which the command line finds a lake. */
export interface StackOutputs {
  LakeBucket: string;
  Database: string;
  WorkGroup: string;
  StateMachineArn: string;
}

export async function readStackOutputs(stack: string): Promise<StackOutputs> {
  const client = new CloudFormationClient(CLIENT_SETTINGS);
  const { Stacks } = await client
    .send(new DescribeStacksCommand({ StackName: stack }))
    .catch(async (error: Error) => {
      if (error.name !== 'ValidationError') throw error;
      throw new UserError(
        `There is no stack "${stack}" in ${await client.config.region()}. Check the name and AWS_REGION, or run \`npx cdk deploy\`.`,
      );
    });
  const valueOfOutput = (name: keyof StackOutputs): string => {
    const value = Stacks?.[0]?.Outputs?.find(({ OutputKey }) => OutputKey === name)?.OutputValue;
    if (value === undefined)
      throw new UserError(
        `The stack "${stack}" has no output ${name}: it is not an airlake, or is still being created.`,
      );
    return value;
  };
  return {
    LakeBucket: valueOfOutput('LakeBucket'),
    Database: valueOfOutput('Database'),
    WorkGroup: valueOfOutput('WorkGroup'),
    StateMachineArn: valueOfOutput('StateMachineArn'),
  };
}
