import type { Delivery, LineKind, Role, SharingRule, Stage } from '../generated/graphql';
import type { Translate } from './catalogues';

export const STAGES = ['DEFINITION', 'LOCAL_PLAN', 'EXCHANGE', 'NEGOTIATION', 'EXECUTION', 'PERFORMANCE'] as const;

export const stageNames = (t: Translate): Record<Stage, string> => ({
  DEFINITION: t('Definition'),
  LOCAL_PLAN: t('Local plan'),
  EXCHANGE: t('Exchange'),
  NEGOTIATION: t('Negotiation'),
  EXECUTION: t('Execution'),
  PERFORMANCE: t('Performance'),
  CLOSED: t('Closed'),
});

export const roleNames = (t: Translate): Record<Role, string> => ({
  PLANNER: t('Planner'),
  MANAGER: t('Manager'),
  ADMIN: t('Admin'),
  VIEWER: t('Viewer'),
});

export const lineKindNames = (t: Translate): Record<LineKind, string> => ({
  PURCHASE: t('Buy outside'),
  INBOUND: t('Buy from partners'),
  PRODUCTION: t('Make'),
  OVERTIME: t('Of which in overtime'),
  BY_PRODUCT: t('By-product'),
  LOAD: t('Loads'),
  TRIPS: t('Trips'),
  SHIFTS: t('Extra shifts'),
  TRANSFER: t('Transfer'),
  OUTBOUND: t('Ship to partners'),
  SALE: t('Sell'),
  UNMET: t('Unmet demand'),
  SCRAP: t('Scrap'),
  STOCK: t('Closing stock'),
});

export const unmetNames = (t: Translate): Record<string, string> => ({
  lost: t('Lost'),
  backorder: t('Backorder'),
  forbidden: t('Forbidden'),
});

export const eventNames = (t: Translate): Record<string, string> => ({
  promotion: t('Promotion'),
  holiday: t('Holiday'),
  'stock-out': t('Stock-out'),
});

export const sharingRules = (t: Translate): Record<SharingRule, { name: string; why: string }> => ({
  SHAPLEY: {
    name: t('By contribution (Shapley)'),
    why: t('Each company gets what it adds, on average, to the groups of members that it could plan with.'),
  },
  NUCLEOLUS: {
    name: t('Most stable (nucleolus)'),
    why: t('The gain is split so that the least satisfied group of members is as well off as it can be.'),
  },
  EQUAL: {
    name: t('Equal parts'),
    why: t('Every member gets the same part of the gain.'),
  },
  PROPORTIONAL: {
    name: t('By operating costs'),
    why: t('Each company gets a part in proportion to its own operating costs when it plans alone.'),
  },
  WEIGHTS: {
    name: t('By agreed weights'),
    why: t('Each company gets the part that the definition gives it.'),
  },
});

export function asOptions(names: Record<string, string>): { value: string; label: string }[] {
  return Object.entries(names).map(([value, label]) => ({ value, label }));
}

/** They say no more of a mail than is known. */
export const deliveryNames = (t: Translate): Record<Delivery, string> => ({
  WAITING: t('Not sent yet'),
  DELAYED: t('Not sent yet; trying again'),
  SENT: t('Taken by the mail server'),
  REFUSED: t('Refused by the mail server'),
  GIVEN_UP: t('Could not be sent'),
});
