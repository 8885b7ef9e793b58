import { type Expression, type ModelFormat, writeModel } from '@chainplan/solver';
import type { ChainCase } from '@chainplan/tables';
import type { Tag } from './breach.js';
import { buildChain } from './chain/build-chain.js';
import type { Subject, When } from './chain/chain.js';
import { formulate } from './model/formulate.js';
import { wholeChain } from './model/scope.js';
import { riskWeightOf, weighWorstCase } from './uncertainty/worst-case.js';

/** The model of the joint plan, with its columns and rows named after what they stand for. */
export function exportModel(chainCase: ChainCase, format: ModelFormat): Promise<Uint8Array> {
  const chain = buildChain(chainCase);
  const scope = wholeChain(chain);
  const formulation = formulate(chain, scope);
  const { model, regular, overtime, setUp, carried, shifts, bought, shipped, delivered, closing, scrapped } =
    formulation;
  const weight = riskWeightOf(chain);
  if (weight > 0) weighWorstCase({ chain, scope }, model, weight);

  const nameOf = (what: string, { ids }: Subject, { period, scenario }: When): string =>
    [what, ...Object.values(ids), chain.periods[period], scenario?.id].filter(Boolean).join('_');
  const columns = new Map<number, string>();
  const name = <S extends Subject, W extends When>(
    what: string,
    subjects: readonly S[],
    whens: readonly W[],
    family: (subject: S, when: W) => Expression,
  ): void => {
    for (const subject of subjects)
      for (const when of whens)
        for (const column of family(subject, when).columns) columns.set(column, nameOf(what, subject, when));
  };
  const { operations, decisionPoints: points, moments } = chain;
  name('regular', operations, points, regular);
  name('overtime', operations, points, overtime);
  const periods = chain.periods.map((_, period) => ({ period }));
  name('setup', operations, periods, (operation, { period }) => setUp(operation, period));
  name('carry', operations, periods, (operation, { period }) => carried(operation, period));
  name('shifts', chain.resources, periods, (resource, { period }) => shifts(resource, period));
  name('buy', chain.purchases, points, bought);
  name('ship', chain.lanes, points, shipped);
  name('trips', chain.routes, points, formulation.trips);
  name('deliver', chain.outlets, moments, delivered);
  name('stock', chain.stocks, moments, closing);
  name('scrap', chain.stocks, moments, scrapped);
  return writeModel<Tag | string>(model, format, columns, (tag) =>
    typeof tag === 'string' ? tag : nameOf(tag.rule, tag.subject, tag.when),
  );
}
