import { App, Validations } from 'aws-cdk-lib';
import { AwsSolutionsChecks } from 'cdk-nag';
import { AirlakeStack } from '../infra/airlake.js';
import { settingsFromContext } from '../infra/settings.js';
import { UserError } from '../src/shared/errors.js';

try {
  const app = new App();
  const settings = settingsFromContext(app);
  new AirlakeStack(app, settings.name, settings);
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
} catch (error) {
  if (!(error instanceof UserError)) throw error;
  console.error(`airlake: ${error.message}`);
  process.exit(1);
}
