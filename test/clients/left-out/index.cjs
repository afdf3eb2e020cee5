// Takes the place of @sap/xsenv and @sap/xssec, which are not open source. SAP Cloud SDK loads them, but calls them
// only to log in to SAP's cloud.
module.exports = {};
