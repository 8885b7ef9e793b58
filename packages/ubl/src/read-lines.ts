import { msg } from '@chainplan/tables';
import { Exact } from './decimal.js';
import type { Dates, DocumentLine, Item } from './document.js';
import type { Element } from './element.js';
import { LIMITS } from './limits.js';

type LineReader = (line: Element) => DocumentLine[];
type Delivery = Pick<DocumentLine, 'dates' | 'from' | 'to'>;

/** A response's line without a quantity accepts in full, so a misspelt Quantity must not pass for none. */
const LINE_ITEM_PARTS = new Set(
  `ID SalesOrderID UUID Note LineStatusCode Quantity LineExtensionAmount TaxInclusiveLineExtensionAmount TotalTaxAmount
  MinimumQuantity MaximumQuantity MinimumBackorderQuantity MaximumBackorderQuantity InspectionMethodCode
  PartialDeliveryIndicator BackOrderAllowedIndicator AccountingCostCode AccountingCost WarrantyInformation Delivery
  DeliveryTerms OriginatorParty OrderedShipment PricingReference AllowanceCharge Price Item SubLineItem
  WarrantyValidityPeriod WarrantyParty TaxTotal ItemPriceExtension LineReference`.split(/\s+/),
);

export function forecastLines(root: Element): LineReader {
  const whole = root.find('ForecastPeriod')?.dates();
  return (line) => {
    const sales = line.find('SalesItem');
    const property = (name: string): string | undefined => propertyOf(sales?.all('ActivityProperty'), name);
    return [
      {
        id: line.id(),
        item: itemOf(sales?.find('Item')),
        quantity: sales?.need('Quantity').quantity(),
        dates: line.find('ForecastPeriod')?.dates() ?? whole,
        from: property('from'),
        to: property('to'),
        mode: property('mode'),
        scenario: property('scenario'),
        code: line.find('ForecastTypeCode')?.word(),
      },
    ];
  };
}

export function orderLines(root: Element): LineReader {
  const general = deliveryOf(sole(root.all('Delivery')), {});
  return (line) => {
    const lineItem = line.need('LineItem');
    const stranger = lineItem.children.find(({ name }) => !LINE_ITEM_PARTS.has(name));
    if (stranger) throw stranger.error(msg('is not a part of LineItem.'));
    const price = lineItem.find('Price');
    const substitutes = [...line.all('SellerSubstitutedLineItem'), ...line.all('SellerProposedSubstituteLineItem')];
    const whole: DocumentLine = {
      id: lineItem.id(),
      item: itemOf(lineItem.find('Item')),
      quantity: lineItem.find('Quantity')?.quantity(),
      ...deliveryOf(sole(lineItem.all('Delivery')), general),
      mode: propertyOf(lineItem.find('Item')?.all('AdditionalItemProperty'), 'mode'),
      code: lineItem.find('LineStatusCode')?.word(),
      amount: lineItem.find('LineExtensionAmount')?.amount(),
      price: price && { amount: price.need('PriceAmount').amount(), per: price.find('BaseQuantity')?.quantity() },
      ...referenceOf(line),
      substituted: substitutes.length > 0 || undefined,
    };
    return bySchedule(lineItem, whole);
  };
}

/** A line with a quantity for each of its deliveries becomes a line for each, under the same id. */
function bySchedule(lineItem: Element, whole: DocumentLine): DocumentLine[] {
  const deliveries = lineItem.all('Delivery').filter((delivery) => delivery.find('Quantity'));
  if (deliveries.length === 0) return [whole];
  const parts = deliveries.map((delivery) => {
    const { value, unit = whole.quantity?.unit } = delivery.need('Quantity').quantity();
    const amount = deliveries.length === 1 ? whole.amount : undefined;
    return { ...whole, ...deliveryOf(delivery, whole), quantity: { value, unit }, amount };
  });
  const sum = parts.reduce((total, { quantity }) => total.plus(quantity.value), new Exact(0));
  const { value, unit } = whole.quantity ?? { value: sum };
  if (sum.eq(value) && parts.every(({ quantity }) => !unit || quantity.unit === unit)) return parts;
  throw lineItem.error(msg('has deliveries that do not add up to its Quantity.'));
}

export function despatchLines(root: Element): LineReader {
  const general = departureOf(root.find('Shipment'));
  return (line) => [
    {
      id: line.id(),
      item: itemOf(line.find('Item')),
      quantity: line.find('DeliveredQuantity')?.quantity(),
      dates: departureOf(sole(line.all('Shipment'))) ?? general,
      code: line.find('LineStatusCode')?.word(),
      ...referenceOf(line),
    },
  ];
}

function departureOf(shipment?: Element): Dates | undefined {
  const despatch = shipment?.find('Delivery', 'Despatch');
  const day = (despatch?.find('ActualDespatchDate') ?? despatch?.find('EstimatedDespatchDate'))?.date();
  return day ? { start: day, end: day } : despatch?.find('EstimatedDespatchPeriod')?.dates();
}

function deliveryOf(delivery: Element | undefined, otherwise: Delivery): Delivery {
  const period = delivery?.find('PromisedDeliveryPeriod') ?? delivery?.find('RequestedDeliveryPeriod');
  return {
    dates: period?.dates() ?? otherwise.dates,
    from: delivery?.find('Despatch', 'DespatchLocation', 'ID')?.word() ?? otherwise.from,
    to: delivery?.find('DeliveryLocation', 'ID')?.word() ?? otherwise.to,
  };
}

/** UBL lets a line refer to several, but does not say how much goes to each. So a second is refused. */
function referenceOf(line: Element): Pick<DocumentLine, 'order' | 'orderLine'> {
  const reference = line.find('OrderLineReference');
  return { order: reference?.find('OrderReference')?.id(), orderLine: reference?.find('LineID')?.word() };
}

function propertyOf(properties: Element[] | undefined, name: string): string | undefined {
  const named = properties?.find((each) => each.find('Name')?.prose().toLowerCase() === name);
  return named?.find('Value')?.word();
}

function itemOf(item?: Element): Item {
  const description = item?.all('Description')[0]?.prose().slice(0, LIMITS.word);
  return {
    name: item?.find('Name')?.word() ?? (description || undefined),
    buyersCode: item?.find('BuyersItemIdentification', 'ID')?.word(),
    sellersCode: item?.find('SellersItemIdentification', 'ID')?.word(),
    standardCode: item?.find('StandardItemIdentification', 'ID')?.word(),
  };
}

function sole(elements: Element[]): Element | undefined {
  return elements.length === 1 ? elements[0] : undefined;
}
