import type { DocumentType } from '../generated/graphql';
import type { Translate } from '../language/words';

export function typeName(type: DocumentType, t: Translate): string {
  return {
    FORECAST: t('Forecast', 'Pronóstico'),
    ORDER: t('Order', 'Orden'),
    ORDER_RESPONSE: t('Order response', 'Respuesta a orden'),
    DESPATCH_ADVICE: t('Despatch advice', 'Aviso de despacho'),
  }[type];
}
