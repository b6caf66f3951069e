export { cacheFolder, dataFolders, datasetFile, findDataset, findFile } from './folders.js';
