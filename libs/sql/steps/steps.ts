import type { Step } from '../../query/index.js';
import { condition } from '../expressions/conditions.js';
import { joinRange, openRange } from '../expressions/ranges.js';
import { group } from './group.js';
import type { Stage } from './stage.js';
import { union } from './union.js';
import { share, slice } from './windows.js';

export function applySteps(steps: readonly Step[], stage: Stage): Stage {
  return steps.reduce(applyStep, stage);
}

function applyStep(stage: Stage, step: Step): Stage {
  const { scope } = stage;
  switch (step.kind) {
    case 'filter':
      scope.select.conditions.push(condition(step.predicate, scope));
      return stage;
    case 'join':
      scope.bind(step.range.variable, (step.outer ? joinRange : openRange)(step.range, scope));
      return stage;
    case 'group':
      return group(step, stage);
    case 'slice':
      return slice(step, stage);
    case 'share':
      return share(step, stage);
    case 'union':
      return union(step, stage, applySteps);
  }
}
