import fs from 'node:fs';
import path from 'node:path';
import { validate } from 'dockerfile-utils';
import { Deployment } from 'kubernetes-models/apps/v1';
import { PodDisruptionBudget } from 'kubernetes-models/policy/v1';
import { Service } from 'kubernetes-models/v1';
import { expect, test } from 'vitest';
import { parse, parseAllDocuments } from 'yaml';
import { ROOT } from '../support/command.js';
import { launchForTest } from '../support/server.js';

const read = (name) => fs.readFileSync(path.join(ROOT, 'infra', name), 'utf8');
const manifests = parse(read('kubernetes/kustomization.yaml')).resources.flatMap((name) =>
  parseAllDocuments(read(`kubernetes/${name}`)).map((document) => document.toJS()),
);
const pods = manifests.filter(({ kind }) => kind === 'Deployment').map(({ spec }) => spec.template.spec);

/** Starts what a container would, with its settings but on loopback. */
const launchAs = ([command], environment) =>
  launchForTest({
    purpose: { serve: 'server', worker: 'worker' }[command] ?? expect.unreachable(command),
    environment,
  });

test('the Dockerfile is sound, and its user is not root', () => {
  expect(validate(read('Dockerfile'))).toEqual([]);
  expect(read('Dockerfile')).toMatch(/^USER [1-9]/m);
});

test("the manifests fit Kubernetes's schemas, and their processes answer their probes", async () => {
  for (const manifest of manifests)
    new { Deployment, PodDisruptionBudget, Service }[manifest.kind](manifest).validate();
  expect(pods).toHaveLength(2);
  for (const {
    securityContext,
    containers: [container],
  } of pods) {
    expect(securityContext.runAsNonRoot).toBe(true);
    const { url } = await launchAs(
      container.args,
      Object.fromEntries((container.env ?? []).map(({ name, value }) => [name, value])),
    );
    for (const probe of ['startupProbe', 'livenessProbe', 'readinessProbe'])
      expect((await fetch(url + container[probe].httpGet.path)).status).toBe(200);
  }
});

test("Compose's processes start with their settings", async () => {
  const { server, worker } = parse(read('compose.yaml'), { merge: true }).services;
  for (const { command, environment } of [server, worker]) {
    const { DATABASE_URL, CHAINPLAN_URL, ...rest } = environment;
    const { url } = await launchAs(command, { ...rest, CHAINPLAN_URL: /:-(.*)\}/.exec(CHAINPLAN_URL)[1] });
    expect((await fetch(`${url}/readyz`)).status).toBe(200);
  }
});
