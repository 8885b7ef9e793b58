import { sizeOfChains } from '../../core/cycles/size.js';
import type { Weights } from '../../platform/graphql/heavy.js';

export const WEIGHTS: Weights = {
  lightMutations: [
    // It waits for events, which a thread does not hear.
    'agentTurn',
    'cancelSolve',
    'takePlanSoFar',
    'stopLookingForDeals',
    'cancelStudy',
    'stopShadowYear',
    'readNotifications',
    'resolveException',
    'addImportFile',
    'addRequestPart',
    'inviteColleague',
    'removeColleague',
    'setRoles',
    'changeRoles',
    'requireSecondFactor',
    'createApiKey',
    'revokeApiKey',
    'setSignOnProvider',
    'removeSignOnProvider',
    'claimSignOnDomain',
    'verifySignOnDomain',
    'removeSignOnDomain',
    'requireSignOn',
    // These go to a thread in any chain, and wait among the files.
    'applyImport',
    'undoImport',
    'editSales',
    'saveStart',
  ],
  heavyQueries: [
    'definitionReview',
    'dataReview',
    'commitmentUse',
    'agentBrief',
    'closingWarnings',
    'managedStocks',
    'forecastMismatches',
    'laneForecasts',
    'safetyStocks',
    'stockProposals',
    'orderDocuments',
    'forecastDocuments',
    'previewDocument',
    'caseFromData',
    'adoptionNotes',
  ],
  mayFind: {
    commitmentUse: async ({ reader }) => !!(await reader.termCommitments.findFirst({ select: { key: true } })),
    managedStocks: async ({ reader }) =>
      !!(await reader.termLanes.findFirst({ where: { vendorManaged: true }, select: { key: true } })),
  },
  sizeOf: ({ db }, companyId) => sizeOfChains(db, companyId),
};
