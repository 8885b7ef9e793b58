import type { Table } from '../definition.js';
import { msg } from '../text.js';
import { capacities, fixedCosts, keyTo, ownId } from './fields.js';

const runner = {
  enteredBy: 'platform',
  seenBy: 'partners',
  type: 'id',
  required: true,
  refers: 'companies',
  label: msg('Company'),
} as const;

const rate = {
  type: 'series',
  unit: 'money',
  default: 0,
  label: msg('Rate'),
  help: msg('Freight for each unit of size that is shipped.'),
} as const;

const minimumCharge = {
  ...fixedCosts,
  label: msg('Minimum charge'),
  help: msg('The least freight that a shipper pays in a period in which it ships.'),
} as const;

export const routes = {
  label: msg('Routes'),
  help: msg('Where vehicles run. All lanes on a route share its trips.'),
  owner: 'route',
  feature: 'transport',
  fields: {
    id: ownId(msg('A short code for the route.')),
    company: { ...runner, help: msg('Who runs it, or hires its haulier.') },
    vehicleCapacity: {
      seenBy: 'partners',
      type: 'number',
      unit: 'room',
      label: msg('Vehicle capacity'),
      help: msg('The size that one trip carries on each leg.'),
    },
    trips: { ...capacities, isCount: true, label: msg('Most trips'), help: msg('The most trips in a period.') },
    tripCost: { ...fixedCosts, label: msg('Trip cost'), help: msg('For each trip with all its legs, full or empty.') },
    fleet: {
      type: 'id',
      refers: 'fleets',
      within: 'company',
      label: msg('Fleet'),
      help: msg('Whose time its trips take.'),
    },
    tripTime: {
      type: 'number',
      unit: 'time',
      default: 1,
      label: msg('Trip time'),
      help: msg("What one trip takes of the fleet's capacity."),
    },
    haulier: {
      type: 'text',
      label: msg('Outside haulier'),
      help: msg('Who runs it from outside the chain. It is paid freight, and no trips are planned.'),
    },
    rate: { ...rate, seenBy: 'partners' },
    minimumCharge: { ...minimumCharge, seenBy: 'partners' },
  },
} as const satisfies Table;

export const fleets = {
  label: msg('Fleets'),
  help: msg('Vehicles that several routes share.'),
  owner: 'route',
  feature: 'transport',
  fields: {
    company: { ...runner, key: true, help: msg('Its owner.') },
    id: ownId(msg('A short code for the fleet.')),
    capacity: { ...capacities, unit: 'time', help: msg('The time for trips in a period, such as vehicle days.') },
  },
} as const satisfies Table;

export const tariffs = {
  label: msg('Tariffs'),
  help: msg("Freight by weight band. The band that a period's load reaches holds for all of it."),
  owner: 'route',
  feature: 'transport',
  fields: {
    route: keyTo('routes', msg('Route'), msg('Where it holds.')),
    shipper: {
      enteredBy: 'platform',
      type: 'id',
      key: true,
      refers: 'companies',
      label: msg('Shipper'),
      help: msg('Whom it is for. Without one, it is for all who have no tariff of their own.'),
    },
    from: {
      type: 'number',
      unit: 'room',
      key: true,
      required: true,
      label: msg('From size'),
      help: msg("The least load in this band. Under the lowest band, the route's own rate holds."),
    },
    rate: { ...rate, required: true },
    minimumCharge: {
      ...minimumCharge,
      help: msg("The least freight in this band, where that is more than the route's."),
    },
  },
} as const satisfies Table;
