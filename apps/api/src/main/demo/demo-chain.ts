import { splitCase } from '@chainplan/cycle';
import { at, Lookup, zip } from '@chainplan/lists';
import { type AnyRow, calendarOfPeriods, type ChainCase, type CompanyData } from '@chainplan/tables';
import { editData } from '../../core/data/datasets.js';
import type { TableChange } from '../../core/tables/edit.js';
import { companyStore } from '../../core/tables/store.js';
import type { Cycle, Solve } from '../../generated/client.js';
import type { Actor } from '../../platform/app/actor.js';
import type { App } from '../../platform/app/app.js';
import { createChain } from '../../stages/chains/create-chain.js';
import { invitePartner } from '../../stages/chains/invitations.js';
import { joinChain } from '../../stages/chains/members.js';
import { editDefinition, signDefinition } from '../../stages/definition/definition.js';
import { changeSettings } from '../../stages/definition/settings.js';
import { shareMarket } from '../../stages/definition/shared-markets.js';
import { agreeConsensus, proposeConsensus } from '../../stages/exchange/consensus.js';
import { startJointSolve } from '../../stages/exchange/joint-solve.js';
import { publishPlan } from '../../stages/exchange/publish.js';
import { approvePlan, startLocalSolve } from '../../stages/local-plan/local-plan.js';
import type { Staff } from './accounts.js';

const NEGOTIATION_HOURS = 30 * 24;

/** What a seller expects to ship on a lane in each period, which a case does not say. */
export type SellersForecast = (lane: CompanyData['outbound'][number]) => number;

/** Terms that a case does not hold. By default a cycle plans all its periods, at one level. */
interface BeyondCase {
  horizon?: number;
  months?: number;
  /** What vehicles and freight count. */
  measure?: string;
}

/** Takes a case through the stages, by the same steps that its companies would take. */
export class DemoChain {
  private chainId = '';
  /** By member. */
  readonly staff: Lookup<string, Staff>;

  constructor(
    readonly app: App,
    private readonly chainCase: ChainCase,
    staff: Staff[],
  ) {
    this.staff = new Lookup(
      zip(
        chainCase.companies.map(({ id }) => id),
        staff,
      ),
    );
  }

  cycle(): Promise<Cycle> {
    return this.app.db.cycle.findFirstOrThrow({ where: { chainId: this.chainId }, orderBy: { number: 'desc' } });
  }

  async define(name: string, startPeriod: string, { horizon, months, measure }: BeyondCase = {}): Promise<void> {
    const members = [...this.staff];
    const [code, { manager: convener }] = at(members, 0);
    const { currency, periods, firmPeriods = 1 } = this.chainCase;
    const periodUnit = calendarOfPeriods(periods)?.unit;
    if (!currency || !periodUnit) throw new Error('A case of the demo has no currency or no calendar.');
    const input = {
      name,
      currency,
      periodUnit,
      startPeriod,
      horizon: horizon ?? periods.length,
      firmPeriods,
      code,
    };
    this.chainId = (await createChain(convener, 'en', { ...input, countsOnRests: true })).id;
    const { id } = await this.cycle();
    for (const [code, { manager }] of members.slice(1)) {
      const { email } = await this.app.db.user.findUniqueOrThrow({ where: { id: manager.id } });
      // Demo addresses get no mail.
      const { link } = await invitePartner(
        { ...convener, app: { ...this.app, settings: { ...this.app.settings, mail: undefined } } },
        'en',
        id,
        email,
        this.chainCase.companies.some(({ id, role }) => id === code && role === 'carrier'),
      );
      if (!link) throw new Error('An invitation of the demo has no link.');
      await joinChain(manager, 'en', at(link.split('#'), 1), code);
    }
    const { tables, markets } = splitCase(this.chainCase);
    const revision = async (): Promise<number> => (await this.cycle()).revision;
    await changeSettings(convener, id, await revision(), {
      deadlines: [{ stage: 'NEGOTIATION', hours: NEGOTIATION_HOURS }],
      months,
    });
    await editDefinition(
      convener,
      id,
      await revision(),
      asChanges({ items: inWholeSacks(tables.items), scenarios: tables.scenarios }, false),
    );
    for (const [code, { planner }] of this.staff) {
      const sold = {
        lanes: tables.lanes.filter(({ seller }) => seller === code),
        commitments: tables.commitments.filter(({ seller }) => seller === code),
        carriage: tables.carriage.filter(({ carrier }) => carrier === code).map((row) => ({ ...row, measure })),
      };
      const changes = asChanges(sold, false).filter(({ upsert }) => upsert.length > 0);
      if (changes.length > 0) await editDefinition(planner, id, await revision(), changes);
    }
    for (const market of markets)
      await shareMarket(this.staff.of(at(market.shares, 0).member).planner, id, await revision(), market);
  }

  /** Replaces every company's data with its part of the case. */
  async enterData(
    forecastOf: SellersForecast,
    adjust: (data: CompanyData, code: string) => CompanyData = (data) => data,
  ): Promise<void> {
    for (const [code, data] of splitCase(this.chainCase).data) {
      const outbound = data.outbound.map((lane) => ({ ...lane, forecast: forecastOf(lane) }));
      const { planner } = this.staff.of(code);
      const { id, revision } = await this.datasetOf(planner);
      const items = inWholeSacks(data.items);
      await editData(planner, id, revision, asChanges(adjust({ ...data, items, outbound }, code), true));
    }
  }

  /** Signs, plans alone and publishes, so that only the joint solve is left. */
  async prepareExchange(): Promise<void> {
    const { id, revision } = await this.cycle();
    const staff = [...this.staff.values()];
    for (const { manager } of staff) await signDefinition(manager, id, revision);
    await Promise.all(
      staff.map(async ({ planner }) =>
        approvePlan(
          planner,
          await this.planFrom(await startLocalSolve(planner, id, (await this.datasetOf(planner)).id)),
        ),
      ),
    );
    for (const { planner } of staff) await publishPlan(planner, id);
  }

  /** Where forecasts of a shared market differ, its members agree on the lowest for each period. */
  async agreeOnLowest(): Promise<void> {
    const markets = await this.app.db.sharedMarket.findMany({ where: { cycleId: (await this.cycle()).id } });
    for (const { id, revision, forecasts } of markets.filter(({ agreedBy }) => agreedBy.length === 0)) {
      const first = at(forecasts, 0);
      const others = forecasts.slice(1);
      const lowest = others.reduce(
        (least, { demand }) =>
          zip(least, demand).map(([{ scenario, quantities }, other]) => ({
            scenario,
            quantities: zip(quantities, other.quantities).map((pair) => Math.min(...pair)),
          })),
        first.demand,
      );
      const proposed = await proposeConsensus(this.staff.of(first.member).planner, id, revision, lowest);
      for (const { member } of others) await agreeConsensus(this.staff.of(member).planner, id, proposed.revision);
    }
  }

  async dataOf(planner: Actor): Promise<CompanyData> {
    return companyStore.read(this.app.db, (await this.datasetOf(planner)).id);
  }

  /** Returns the proposal's id. */
  async solveJointly(): Promise<string> {
    return this.planFrom(await startJointSolve(at([...this.staff.values()], 0).planner, (await this.cycle()).id));
  }

  private datasetOf({ company }: Actor): Promise<{ id: string; revision: number }> {
    return this.app.db.dataset.findFirstOrThrow({ where: { chainId: this.chainId, companyId: company.id } });
  }

  private async planFrom({ id }: Solve): Promise<string> {
    const changes = this.app.events.watch(`solve:${id}`);
    for (;;) {
      await changes.next();
      const { finishedAt, planId } = await this.app.db.solve.findUniqueOrThrow({ where: { id } });
      if (!finishedAt) continue;
      await changes.return();
      if (!planId) throw new Error('A solve of the demo found no plan.');
      return planId;
    }
  }
}

/** The published case has fractions of sacks, which nobody could make or order. */
function inWholeSacks<Item extends { unit?: string }>(items: Item[]): Item[] {
  return items.map((item) => (item.unit === 'sack' ? { ...item, whole: true } : item));
}

function asChanges<Name extends string>(tables: Record<Name, AnyRow[]>, replace: boolean): TableChange<Name>[] {
  return (Object.keys(tables) as Name[]).map((table) => ({ table, upsert: tables[table], remove: [], replace }));
}
