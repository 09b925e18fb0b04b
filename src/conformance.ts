export { contractTests, readOnlyContractTests, type ContractTest } from './addons/contract/tests';
