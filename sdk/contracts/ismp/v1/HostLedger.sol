// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {FeeMetadata, ResponseReceipt} from "@hyperbridge/core/contracts/interfaces/IHost.sol";

/// Slots 0 to 4 of a version 1 host. The hub proves messages by reading them, so their order is fixed.
abstract contract HostLedger {
    mapping(bytes32 request => FeeMetadata) internal _requestCommitments;
    mapping(bytes32 response => FeeMetadata) internal _responseCommitments;
    mapping(bytes32 request => address relayer) public requestReceipts;
    mapping(bytes32 request => ResponseReceipt) internal _responseReceipts;
    mapping(bytes32 request => bool) public responded;

    function requestCommitments(bytes32 commitment) external view returns (FeeMetadata memory) {
        return _requestCommitments[commitment];
    }

    function responseCommitments(bytes32 commitment) external view returns (FeeMetadata memory) {
        return _responseCommitments[commitment];
    }

    function responseReceipts(bytes32 commitment) external view returns (ResponseReceipt memory) {
        return _responseReceipts[commitment];
    }
}
