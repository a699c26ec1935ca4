// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {FeeMetadata, ResponseReceipt} from "@hyperbridge/core/contracts/interfaces/IHost.sol";

/// Slots 0 to 2 of a version 2 host. The hub proves messages by reading them, so their order is fixed.
abstract contract HostLedgerV2 {
    mapping(bytes32 request => FeeMetadata) internal _requestCommitments;
    mapping(bytes32 request => address relayer) public requestReceipts;
    mapping(bytes32 request => ResponseReceipt) internal _responseReceipts;

    function requestCommitments(bytes32 commitment) external view returns (FeeMetadata memory) {
        return _requestCommitments[commitment];
    }

    function responseReceipts(bytes32 commitment) external view returns (ResponseReceipt memory) {
        return _responseReceipts[commitment];
    }
}
