import type { DocumentType } from '../generated/graphql';
import type { Translate } from '../language/catalogues';

export function typeName(type: DocumentType, t: Translate): string {
  return {
    FORECAST: t('Forecast'),
    ORDER: t('Order'),
    ORDER_RESPONSE: t('Order response'),
    DESPATCH_ADVICE: t('Despatch advice'),
  }[type];
}
